import pLimit, { type LimitFunction } from 'p-limit'
import { getOrCreate } from '../common/maps.js'
import type { Gallery } from '../gallery/client.js'
import { GalleryError } from '../gallery/errors.js'
import { withoutLongerIds } from '../gallery/longer-ids.js'
import type { GallerySource, Resolution, Row } from '../gallery/replies.js'
import { retry, type RetryOptions } from '../gallery/retry.js'

/** The kinds of look-up, each with the words that follow "Not checked:" in a report. */
const CHECKS = {
  terms: 'instruments and product types',
  kinds: 'which types need a source (judged by the endings _lc and _spectrum instead)',
  names: 'whether source names resolve',
  otherNames: 'whether the gallery has a source under another name',
  sources: 'whether the gallery has the sources',
  titles: 'whether the gallery has a source under another spelling',
  observations: 'whether the gallery has the observations',
  products: 'whether the products exist',
  private: 'whether a product that seems new exists as a private one'
}
type Check = keyof typeof CHECKS

export interface Listing {
  rows: Row[]
  /** The rows came from the look-up that sees private products too. */
  withToken: boolean
}

/** Asks the gallery each distinct question once. An answer of undefined means that it could not be asked. */
export class Lookups {
  done = 0
  /** What to tell the user of the look-ups that failed. */
  readonly errors: string[] = []
  /** Why `otherNames` failed. That alone is no reason to stop, so it is not among the errors. */
  resolverTrouble = ''
  private readonly missed = new Set<Check>()
  /** After one look-up fails, the rest of its kind are not made, or a dead server would be tried for every product. */
  private readonly givenUp = new Set<Check>()
  private readonly answers = new Map<string, Promise<unknown>>()
  private readonly limit: LimitFunction
  /** Products are many, and join the queue only a few at a time, so that a chain of other look-ups need not wait for all. */
  private readonly productLimit: LimitFunction

  /** @param gallery undefined when offline */
  constructor(
    private readonly gallery: Gallery | undefined,
    hasToken: boolean,
    concurrency: number,
    private readonly retrying: RetryOptions
  ) {
    this.limit = pLimit(concurrency)
    this.productLimit = pLimit(concurrency)
    if (!hasToken) this.giveUpToken()
  }

  get asked(): number {
    return this.answers.size
  }

  /** The checks that were wanted and could not be made. */
  get unchecked(): string[] {
    return (Object.keys(CHECKS) as Check[]).filter(check => this.missed.has(check)).map(check => CHECKS[check])
  }

  instruments(): Promise<string[] | undefined> {
    return this.ask('terms', 'the instruments', gallery => gallery.instruments())
  }

  productTypes(instrument?: string): Promise<string[] | undefined> {
    return this.ask('terms', `the product types of ${instrument ?? 'all instruments'}`, gallery =>
      gallery.productTypes(instrument)
    )
  }

  parentsOf(type: string): Promise<string[] | undefined> {
    return this.ask('kinds', `the kind of ${type}`, gallery => gallery.parentsOf(type))
  }

  resolve(name: string): Promise<Resolution | null | undefined> {
    return this.ask('names', `the name ${name}`, gallery => gallery.resolve(name))
  }

  /** Like `resolve`, but a failure does not stop the run. */
  otherNames(name: string): Promise<Resolution | null | undefined> {
    return this.ask('otherNames', `the name ${name}`, gallery => gallery.resolve(name))
  }

  findSource(name: string): Promise<GallerySource | null | undefined> {
    return this.ask('sources', `the source ${name}`, gallery => gallery.findSource(name))
  }

  sourceTitles(): Promise<string[] | undefined> {
    return this.ask('titles', 'the list of sources', gallery => gallery.sourceTitles())
  }

  hasObservation(title: string): Promise<boolean | undefined> {
    return this.ask('observations', `the observation ${title}`, gallery => gallery.hasObservation(title))
  }

  /**
   * The cheaper public look-up comes first, and private products are asked for only if that finds none.
   * @param startsWithToken whether to leave out the public look-up
   * @param mustBeOwn whether to make sure that a row is not that of a longer id, which may take many look-ups
   */
  async findProducts(
    id: string,
    startsWithToken = false,
    mustBeOwn: (row: Row) => boolean = () => false
  ): Promise<Listing | undefined> {
    if (!id) return undefined
    const find = async (withToken: boolean): Promise<Row[] | undefined> => {
      const list = (id: string): Promise<Row[] | undefined> =>
        this.ask(withToken ? 'private' : 'products', `the product ${id}`, gallery =>
          gallery.findProducts(id, withToken)
        )
      const rows = await list(id)
      const enough = rows?.some(mustBeOwn) ? 0 : 1
      return rows && withoutLongerIds(id, rows, enough, async other => (await list(other)) ?? [])
    }
    const publicRows = startsWithToken && !this.givenUp.has('private') ? [] : await find(false)
    if (!publicRows || publicRows.length > 0) return publicRows && { rows: publicRows, withToken: false }
    const rows = await find(true)
    return { rows: rows ?? [], withToken: rows !== undefined }
  }

  private ask<T>(check: Check, subject: string, request: (gallery: Gallery) => Promise<T>): Promise<T | undefined> {
    const { gallery } = this
    if (!gallery) {
      this.missed.add(check)
      return Promise.resolve(undefined)
    }
    const answer = async (): Promise<T | undefined> => {
      try {
        if (!this.givenUp.has(check) && !this.retrying.stop.aborted) {
          return await retry(`Looking up ${subject}`, this.retrying, () => request(gallery))
        }
      } catch (error) {
        if (!(error instanceof GalleryError)) throw error
        this.giveUp(check, subject, error)
      } finally {
        this.done++
      }
      this.missed.add(check)
      return undefined
    }
    const queue = (): Promise<unknown> =>
      check === 'products' || check === 'private' ? this.productLimit(() => this.limit(answer)) : this.limit(answer)
    return getOrCreate(this.answers, `${check} ${subject}`, queue) as Promise<T | undefined>
  }

  private giveUp(check: Check, subject: string, error: GalleryError): void {
    if (check === 'otherNames') {
      this.resolverTrouble = error.message
      this.givenUp.add(check)
      return
    }
    const isReported = this.givenUp.has(check) || this.errors.some(message => message.endsWith(error.message))
    if (!isReported && !this.retrying.stop.aborted) this.errors.push(`Could not look up ${subject}. ${error.message}`)
    this.givenUp.add(check)
    if (error.traits.unauthorized) this.giveUpToken()
    // The resolvers are a service of their own. Any other outage is the gallery's.
    else if (check === 'names') this.givenUp.add('otherNames')
    else if (error.traits.transient) {
      for (const other of Object.keys(CHECKS)) this.givenUp.add(other as Check)
    }
  }

  private giveUpToken(): void {
    this.givenUp.add('terms').add('kinds').add('titles').add('observations').add('private')
  }
}
