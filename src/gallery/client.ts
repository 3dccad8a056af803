import * as replies from './replies.js'
import type { Secret } from '../common/secret.js'
import type { Settings } from '../common/settings.js'
import { deletionForm, type Form, titleInUrl, type Upload } from './form.js'
import { type ListingFilter, listingQuery } from './listing-filter.js'
import { multipart } from './multipart.js'
import { readNode, type StoredNode } from './node.js'
import { Transport } from './transport.js'

const MAX_LOOKUP_MS = 120_000

export interface Signals {
  /** Once this signal is aborted, no new request starts, and look-ups in flight are cancelled. */
  stop: AbortSignal
  /** Once this signal is aborted, posts in flight are cancelled too. */
  abandon: AbortSignal
}

/**
 * The client for the dispatcher's routes. Each method makes a single attempt, and sends the token only if the route
 * needs it.
 */
export class Gallery {
  private readonly transport: Transport

  constructor(
    private readonly settings: Settings,
    private readonly token: string,
    secret: Secret,
    private readonly signals: Signals
  ) {
    this.transport = new Transport(settings.dispatcherUrl, secret)
  }

  get bytesSent(): number {
    return this.transport.bytesSent
  }

  async instruments(): Promise<string[]> {
    return replies.readNames(await this.get('get_list_terms', { group: 'instruments', token: this.token }))
  }

  async productTypes(instrument?: string): Promise<string[]> {
    const query = { group: 'products', ...(instrument && { parent: instrument }), token: this.token }
    return replies.readNames(await this.get('get_list_terms', query))
  }

  async parentsOf(type: string): Promise<string[]> {
    return replies.readNames(await this.get('get_parents_term', { term: type, group: 'products', token: this.token }))
  }

  async resolve(name: string): Promise<replies.Resolution | null> {
    return replies.readResolution(await this.get('resolve_name', { name }))
  }

  /** Returns the first source whose title or aliases match. The gallery may match on any part of a name. */
  async findSource(name: string): Promise<replies.GallerySource | null> {
    return replies.readSource(await this.get('get_astro_entity_info_by_source_name', { src_name: name }))
  }

  async sourceTitles(): Promise<string[]> {
    return replies.readSourceTitles(await this.get('get_all_astro_entities', { token: this.token }))
  }

  async hasObservation(title: string): Promise<boolean> {
    const query = { title: titleInUrl(title), token: this.token }
    return replies.readHasObservation(await this.get('get_observation_attachments', query))
  }

  /** With the token, the query also finds private products, but the dispatcher makes twice as many calls to Drupal. */
  async findProducts(id: string, withToken: boolean): Promise<replies.Row[]> {
    const query = { product_id_value: id, ...(withToken && { token: this.token }) }
    return replies.readRows(await this.get('get_data_product_list_with_conditions', query), id)
  }

  /** Without a token, the gallery returns only public products. */
  async listProducts(filter: ListingFilter): Promise<replies.FullRow[]> {
    const query = { ...listingQuery(filter), ...(this.token && { token: this.token }) }
    return replies.readListing(await this.get('get_data_product_list_with_conditions', query))
  }

  /** Returns INTEGRAL's revolution number at a given time. The gallery indexes its products by revolution. */
  async revolutionAt(time: string): Promise<number> {
    return replies.readRevolution(await this.get('get_revnum', { time_to_convert: time }))
  }

  /** Whether the dispatcher's own URL also serves a node's page, as it does in the sandbox. */
  servesPage(nid: string): Promise<boolean> {
    return this.get(`node/${encodeURIComponent(nid)}`, {}).then(
      () => true,
      () => false
    )
  }

  /** @param title the title to send if the form has no `product_title` */
  async postProduct(form: Form, uploads: readonly Upload[], title?: string): Promise<StoredNode> {
    const withTitle = { ...(title && { product_title: title }), ...form }
    const text = await this.post('post_product_to_gallery', withTitle, uploads)
    return readNode(text, 'data_product', this.settings.galleryUrl)
  }

  async postObservation(form: Form, uploads: readonly Upload[]): Promise<StoredNode> {
    const text = await this.post('post_observation_to_gallery', form, uploads)
    return readNode(text, 'observation', this.settings.galleryUrl)
  }

  /** The dispatcher takes only the title here, and does not check whether the source exists already. */
  createSource(title: string): Promise<StoredNode> {
    return this.postSource({ src_name: title })
  }

  async postSource(form: Form): Promise<StoredNode> {
    return readNode(await this.post('post_astro_entity_to_gallery', form, []), 'astro_entity', this.settings.galleryUrl)
  }

  async deleteProduct(id: string): Promise<boolean> {
    return replies.readDeletion(await this.post('delete_product_to_gallery', deletionForm(id), []))
  }

  close(): Promise<void> {
    return this.transport.close()
  }

  private get(route: string, query: Record<string, string>): Promise<string> {
    const timeoutMs = Math.min(this.settings.timeoutMs, MAX_LOOKUP_MS)
    return this.transport.send({ route, query, timeoutMs, abort: this.signals.stop })
  }

  private post(route: string, form: Form, uploads: readonly Upload[]): Promise<string> {
    const body = multipart({ ...form, token: this.token }, uploads)
    return this.transport.send({ route, body, timeoutMs: this.settings.timeoutMs, abort: this.signals.abandon })
  }
}
