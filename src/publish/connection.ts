import { pause } from '../common/retry.js'
import type { Gallery } from '../gallery/client.js'
import { GalleryError, traitsOf } from '../gallery/errors.js'
import { retry, type RetryOptions } from '../gallery/retry.js'
import type { Step } from '../plan/step.js'
import { type NamedFile, nameCollisions } from '../product/stored-names.js'

const POLLS_PER_WATCH = 10

/**
 * Wraps the gallery client with retries, so that writes survive an unreliable connection.
 *
 * When the reply to a post is lost, the server may still be working on the post. Posting again at once could create a
 * duplicate, because the dispatcher would look for the first copy before it exists. So after a lost reply, this class
 * waits and polls the gallery before it retries.
 */
export class Connection {
  /** The steps for which the gallery has stored something, or may have. */
  readonly written = new Set<Step>()
  readonly lostReplies = new Set<Step>()
  private readonly uploading = new Set<{ files: NamedFile[]; done: Promise<unknown> }>()

  /** @param watchMs how long the server may go on working after its reply is lost */
  constructor(
    readonly gallery: Gallery,
    private readonly retrying: RetryOptions,
    private readonly watchMs: number
  ) {}

  get stopped(): boolean {
    return this.retrying.stop.aborted
  }

  retry<T>(subject: string, request: () => Promise<T>): Promise<T> {
    return retry(subject, this.retrying, request)
  }

  /** Starts a post after waiting for any earlier posts whose file names collide with those in `files`. */
  async queueUpload<T>(files: NamedFile[], post: () => Promise<T>): Promise<T> {
    const earlier = [...this.uploading].filter(other => nameCollisions([other.files, files]).size > 0)
    const done = Promise.allSettled(earlier.map(other => other.done)).then(() => {
      if (earlier.length > 0 && this.stopped) throw new GalleryError('The run was stopped before it was sent.')
      return post()
    })
    const turn = { files, done }
    this.uploading.add(turn)
    return done.finally(() => this.uploading.delete(turn))
  }

  /**
   * Sends a write request, and retries it after transient errors.
   * After a lost reply, `findStored` is polled. If it finds something, that result is returned in place of the reply.
   */
  write<T>(step: Step, request: () => Promise<T>, findStored?: () => Promise<T | undefined>): Promise<T> {
    return this.retry(step.name, async () => {
      try {
        const reply = await request()
        this.written.add(step)
        return reply
      } catch (error) {
        const { maybeStored, transient } = traitsOf(error)
        if (!maybeStored) throw error
        this.written.add(step)
        this.lostReplies.add(step)
        const stored = await this.watch(step.name, error as GalleryError, findStored)
        if (stored === undefined || !transient) throw error
        return stored
      }
    })
  }

  private async watch<T>(
    subject: string,
    error: GalleryError,
    findStored?: () => Promise<T | undefined>
  ): Promise<T | undefined> {
    if (this.stopped) return undefined
    this.retrying.log(
      `${subject}: ${error.message} The server may still be working: watching for ${this.watchMs / 1000} s.`
    )
    for (const end = Date.now() + this.watchMs; Date.now() < end && !this.stopped;) {
      await pause(this.watchMs / POLLS_PER_WATCH, this.retrying.stop)
      // A look-up that fails tells nothing, and the next one may work.
      const stored = await findStored?.().catch(() => undefined)
      if (stored !== undefined) return stored
    }
    return undefined
  }
}
