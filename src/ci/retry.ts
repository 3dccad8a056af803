import { setTimeout } from 'node:timers/promises'

const PAUSES_MS = [500, 1500, 4000]

/** Repeats a call to the CI host's API after passing trouble. `work` must do no harm if it is done twice. */
export async function withRetries<T>(work: () => Promise<T>, isPassing: (error: unknown) => boolean): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await work()
    } catch (error) {
      if (!isPassing(error)) throw error
      await setTimeout(pause)
    }
  }
  return work()
}

export function isPassingStatus(status: number): boolean {
  return status >= 500 || status === 408 || status === 429
}
