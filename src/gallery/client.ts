import type { Secret } from '../secret.js'
import type { Settings } from '../settings.js'
import { deletionForm, type Form, type Resolution, type Upload } from './form.js'
import { multipart } from './multipart.js'
import * as replies from './replies.js'
import { Transport } from './transport.js'

const LONGEST_LOOKUP_MS = 120_000

export interface Signals {
  /** Start nothing new. Look-ups end at once. */
  stop: AbortSignal
  /** Give up the posts that are in flight too. */
  abandon: AbortSignal
}

/** The dispatcher's routes, one attempt each. The token goes only to those that need it. */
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

  async resolve(name: string): Promise<Resolution | null> {
    return replies.readResolution(await this.get('resolve_name', { name }))
  }

  async findSource(name: string): Promise<string | null> {
    return replies.readSource(await this.get('get_astro_entity_info_by_source_name', { src_name: name }))
  }

  /** With the token it sees private products too, and costs the dispatcher twice the calls to Drupal. */
  async findProducts(id: string, withToken: boolean): Promise<replies.Row[]> {
    const query = { product_id_value: id, ...(withToken && { token: this.token }) }
    return replies.readRows(await this.get('get_data_product_list_with_conditions', query), id)
  }

  async postProduct(form: Form, uploads: readonly Upload[]): Promise<replies.StoredNode> {
    const text = await this.post('post_product_to_gallery', form, uploads)
    return replies.readNode(text, 'data_product', this.settings.galleryUrl)
  }

  async postObservation(form: Form, uploads: readonly Upload[]): Promise<replies.StoredNode> {
    const text = await this.post('post_observation_to_gallery', form, uploads)
    return replies.readNode(text, 'observation', this.settings.galleryUrl)
  }

  async deleteProduct(id: string): Promise<boolean> {
    return replies.readDeletion(await this.post('delete_product_to_gallery', deletionForm(id), []))
  }

  close(): Promise<void> {
    return this.transport.close()
  }

  private get(route: string, query: Record<string, string>): Promise<string> {
    const timeoutMs = Math.min(this.settings.timeoutMs, LONGEST_LOOKUP_MS)
    return this.transport.send({ route, query, timeoutMs, abort: this.signals.stop })
  }

  private post(route: string, form: Form, uploads: readonly Upload[]): Promise<string> {
    const body = multipart({ ...form, token: this.token }, uploads)
    return this.transport.send({ route, body, timeoutMs: this.settings.timeoutMs, abort: this.signals.abandon })
  }
}
