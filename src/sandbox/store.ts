import { randomUUID } from 'node:crypto'
import { getOrCreate } from '../common/maps.js'
import { findInSky, FIRST_OBSERVATION, FIRST_SOURCES } from './catalogue.js'
import { Site } from './site.js'

export interface StoredFile {
  id: number
  name: string
  size: number
  sha256: string
  path: string
}

export interface NodeBase {
  nid: number
  uuid: string
  title: string
  created: number
  changed: number
  /** The body text that a curator wrote. Each post erases it. */
  body?: string
  /** A curator has hidden the node. A post does not make it visible again. */
  isUnpublished?: boolean
}

export interface SourceNode extends NodeBase {
  aliases: string[]
  /** A string if the value was posted in a form field, rather than taken from the name resolver. */
  ra?: number | string
  dec?: number | string
  link?: string
  objectType?: string
}

export interface ObservationNode extends NodeBase {
  start?: string
  end?: string
  obsids?: string[]
  attachments?: StoredFile[]
}

export interface ProductNode extends NodeBase {
  /** Keyed by lower-case name, without Drupal's `field_` prefix. */
  fields: Record<string, string | number | boolean>
  instrument?: string
  type?: string
  sources?: SourceNode[]
  observation?: ObservationNode
  image?: StoredFile[]
  fits?: StoredFile[]
  html?: StoredFile[]
  /** The page's own copy of the last HTML image. Removing the HTML file does not remove this copy. */
  renderedHtml?: StoredFile
  /** The product is returned only to requests that have a token. */
  isPrivate?: boolean
}

/** Stands in for Drupal's database. */
export class Store {
  readonly products: ProductNode[] = []
  readonly sources: SourceNode[] = []
  readonly observations: ObservationNode[] = []
  /** Never removed, as on the real gallery. */
  readonly files: StoredFile[] = []
  readonly site = new Site()
  // These two use # rather than `private`, so that the store's JSON leaves them out.
  readonly #filesByName = new Map<string, StoredFile[]>()
  #lastNid = 0

  constructor() {
    for (const title of FIRST_SOURCES) {
      const { ids = [], ra, dec, type } = findInSky(title) ?? {}
      this.sources.push({ ...this.newNode(title), aliases: ids, ra, dec, objectType: type })
    }
    this.observations.push({ ...this.newNode(FIRST_OBSERVATION.title), ...FIRST_OBSERVATION })
  }

  newNode(title: string): NodeBase {
    const now = Date.now()
    return { nid: ++this.#lastNid, uuid: randomUUID(), title, created: now, changed: now }
  }

  /** Creates a node and returns it. If `doublesNextNode` is set, creates two copies and returns the second. */
  create<T extends NodeBase>(list: T[], title: string, content: Omit<T, keyof NodeBase>): T {
    const copies = this.site.doublesNextNode ? 2 : 1
    this.site.doublesNextNode = false
    for (let copy = 0; copy < copies; copy++) list.push({ ...content, ...this.newNode(title) } as T)
    return list.at(-1) as T
  }

  /** Properties that are undefined in `changes` keep their values. */
  update<T extends NodeBase>(node: T, changes: Partial<T>): T {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined)
    return Object.assign(node, Object.fromEntries(given), { changed: Date.now() })
  }

  /** Returns `wanted`, or if that name is taken, adds the first numeric suffix that is free. */
  freeName(wanted: string): string {
    let name = wanted
    for (let suffix = 0; this.#filesByName.has(name); suffix++) name = wanted.replace(/(\.[^.]*)?$/, `_${suffix}$1`)
    return name
  }

  /**
   * Overwrites any stored file with the same name, so that its ids now serve the new contents. Returns whether such a
   * file existed.
   */
  overwrite(upload: Omit<StoredFile, 'id'>): boolean {
    const older = this.#filesByName.get(upload.name) ?? []
    for (const file of older) Object.assign(file, upload)
    return older.length > 0
  }

  addFile(upload: Omit<StoredFile, 'id'>): StoredFile {
    const file = { ...upload, id: this.files.length + 1 }
    this.files.push(file)
    getOrCreate(this.#filesByName, file.name, () => []).push(file)
    return file
  }

  /** Finds sources by title or by alias. Drupal stores the aliases as one comma-separated string. */
  findSources(name: string): SourceNode[] {
    const wanted = name.trim().toLowerCase()
    return this.sources.filter(({ title, aliases }) =>
      this.site.sourceFilter === 'contains'
        ? [title, aliases.join(',')].some(text => text.toLowerCase().includes(wanted))
        : [title, ...aliases].some(known => known.toLowerCase() === wanted)
    )
  }

  /** The most recently changed first. */
  findProducts(id: string): ProductNode[] {
    return this.products
      .filter(({ fields }) => id === 'all' || String(fields.product_id).toLowerCase() === id.toLowerCase())
      .sort((a, b) => b.changed - a.changed || b.nid - a.nid)
  }
}
