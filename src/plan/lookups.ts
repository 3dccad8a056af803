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
  /** True if the look-up used the token, and so could also see private products. */
  withToken: boolean
}

/**
 * Queries the gallery and caches the results, so each query is made once. Undefined means that a query failed or was
 * skipped.
 */
export class Lookups {
  done = 0
  /** The error messages of the look-ups that failed. */
  readonly errors: string[] = []
  /** Why `otherNames` failed. This failure alone does not stop the run, so it is not in `errors`. */
  resolverError = ''
  private readonly missed = new Set<Check>()
  /**
   * After one look-up fails, the rest of its kind are skipped. Otherwise a server that is down would be tried again for
   * every product.
   */
  private readonly disabled = new Set<Check>()
  private readonly cache = new Map<string, Promise<unknown>>()
  private readonly limit: LimitFunction
  /**
   * Product look-ups are numerous, so they enter the main queue only a few at a time. Other look-ups, which often
   * depend on each other, then need not wait behind all of them.
   */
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
    if (!hasToken) this.disableTokenChecks()
  }

  get asked(): number {
    return this.cache.size
  }

  /** Descriptions of the checks that were needed but could not be made. */
  get unchecked(): string[] {
    return (Object.keys(CHECKS) as Check[]).filter(check => this.missed.has(check)).map(check => CHECKS[check])
  }

  instruments(): Promise<string[] | undefined> {
    return this.query('terms', 'the instruments', gallery => gallery.instruments())
  }

  productTypes(instrument?: string): Promise<string[] | undefined> {
    return this.query('terms', `the product types of ${instrument ?? 'all instruments'}`, gallery =>
      gallery.productTypes(instrument)
    )
  }

  parentsOf(type: string): Promise<string[] | undefined> {
    return this.query('kinds', `the kind of ${type}`, gallery => gallery.parentsOf(type))
  }

  resolve(name: string): Promise<Resolution | null | undefined> {
    return this.query('names', `the name ${name}`, gallery => gallery.resolve(name))
  }

  /** Like `resolve`, but a failure does not stop the run. */
  otherNames(name: string): Promise<Resolution | null | undefined> {
    return this.query('otherNames', `the name ${name}`, gallery => gallery.resolve(name))
  }

  findSource(name: string): Promise<GallerySource | null | undefined> {
    return this.query('sources', `the source ${name}`, gallery => gallery.findSource(name))
  }

  sourceTitles(): Promise<string[] | undefined> {
    return this.query('titles', 'the list of sources', gallery => gallery.sourceTitles())
  }

  hasObservation(title: string): Promise<boolean | undefined> {
    return this.query('observations', `the observation ${title}`, gallery => gallery.hasObservation(title))
  }

  /**
   * Tries the cheaper public look-up first, and queries private products only if it finds nothing.
   * @param startsWithToken whether to skip the public look-up
   * @param needsExactMatch whether to verify that a row belongs to this id, and not to a longer id that contains it.
   * Verifying may take many look-ups.
   */
  async findProducts(
    id: string,
    startsWithToken = false,
    needsExactMatch: (row: Row) => boolean = () => false
  ): Promise<Listing | undefined> {
    if (!id) return undefined
    const find = async (withToken: boolean): Promise<Row[] | undefined> => {
      const list = (id: string): Promise<Row[] | undefined> =>
        this.query(withToken ? 'private' : 'products', `the product ${id}`, gallery =>
          gallery.findProducts(id, withToken)
        )
      const rows = await list(id)
      const enough = rows?.some(needsExactMatch) ? 0 : 1
      return rows && withoutLongerIds(id, rows, enough, async other => (await list(other)) ?? [])
    }
    const skipsPublicLookup = startsWithToken && !this.disabled.has('private')
    if (!skipsPublicLookup) {
      const publicRows = await find(false)
      if (!publicRows) return undefined
      if (publicRows.length > 0) return { rows: publicRows, withToken: false }
    }
    const rows = await find(true)
    return { rows: rows ?? [], withToken: rows !== undefined }
  }

  private query<T>(check: Check, subject: string, request: (gallery: Gallery) => Promise<T>): Promise<T | undefined> {
    const { gallery } = this
    if (!gallery) {
      this.missed.add(check)
      return Promise.resolve(undefined)
    }
    const answer = async (): Promise<T | undefined> => {
      try {
        if (!this.disabled.has(check) && !this.retrying.stop.aborted) {
          return await retry(`Looking up ${subject}`, this.retrying, () => request(gallery))
        }
      } catch (error) {
        if (!(error instanceof GalleryError)) throw error
        this.handleFailure(check, subject, error)
      } finally {
        this.done++
      }
      this.missed.add(check)
      return undefined
    }
    const queue = (): Promise<unknown> =>
      check === 'products' || check === 'private' ? this.productLimit(() => this.limit(answer)) : this.limit(answer)
    return getOrCreate(this.cache, `${check} ${subject}`, queue) as Promise<T | undefined>
  }

  private handleFailure(check: Check, subject: string, error: GalleryError): void {
    if (check === 'otherNames') {
      this.resolverError = error.message
      this.disabled.add(check)
      return
    }
    const isReported = this.disabled.has(check) || this.errors.some(message => message.endsWith(error.message))
    if (!isReported && !this.retrying.stop.aborted) this.errors.push(`Could not look up ${subject}. ${error.message}`)
    this.disabled.add(check)
    if (error.traits.unauthorized) this.disableTokenChecks()
    // The name resolvers are a separate service. Any other outage means that the gallery itself is down.
    else if (check === 'names') this.disabled.add('otherNames')
    else if (error.traits.transient) {
      for (const other of Object.keys(CHECKS)) this.disabled.add(other as Check)
    }
  }

  private disableTokenChecks(): void {
    this.disabled.add('terms').add('kinds').add('titles').add('observations').add('private')
  }
}
