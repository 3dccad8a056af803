import { randomUUID } from 'node:crypto'
import { asList, asObject, asText, parseJson } from '../json.js'
import { LIMITS } from '../limits.js'
import { findInSky, INSTRUMENTS, PRODUCT_FIELDS, PRODUCT_TYPES } from './catalogue.js'
import { type Context, type Route, signIn } from './context.js'
import { observationHal, productHal, sourceHal } from './hal.js'
import { portalLink } from './lookups.js'
import { drupalError, errorPage } from './refusal.js'
import type { NodeBase, ObservationNode, ProductNode, SourceNode, StoredFile } from './store.js'

// These follow the dispatcher's order of calls, and keep its faults on purpose.

const NOT_FIELDS = new Set([
  ...['token', 'content_type', 'product_title', 'instrument', 'product_type', 'src_name', 'insert_new_source'],
  ...['observation_id', 'T1', 'T2', 'obsid'],
  ...['entity_portal_link_list', 'source_coord_list', 'object_ids_list', 'object_type_list']
])

export const postProduct: Route = async context => {
  const { params, store, base, call } = context
  await signIn(context)
  const files = await storeFiles(context)
  const id = params.get('product_id')
  const [existing] = id === undefined ? [] : await call(() => store.findProducts(asUrlSegment(id)))
  const observation = await findOrCreateObservation(context, files.yaml)
  const sources = await findOrCreateSources(context)

  const [instrument, type] = [params.get('instrument'), params.get('product_type')]
  if (instrument ?? type) await call(() => undefined)
  const madeUpTitle = [params.get('src_name')?.replaceAll(',', '_'), type].filter(Boolean).join('_')
  const title = params.get('product_title') ?? existing?.title ?? (madeUpTitle || `data_product_${randomUUID()}`)

  return call(() => {
    const fields = { ...existing?.fields, ...readFields(params) }
    checkTitle(title)
    const product: ProductNode = existing ?? { ...store.newNode(title), fields }
    if (!existing) store.products.push(product)
    update(product, existing, {
      title,
      fields,
      body: '',
      observation,
      sources: sources.length > 0 ? sources : undefined,
      instrument: INSTRUMENTS.find(known => known === instrument),
      type: PRODUCT_TYPES.has(type ?? '') ? type : undefined,
      image: files.image,
      fits: files.fits,
      html: files.html
    })
    return productHal(product, base)
  })
}

export const postObservation: Route = async context => {
  const { params, base } = context
  await signIn(context)
  const { yaml } = await storeFiles(context)
  const title = params.get('title')
  const isUpdate = params.get('update_observation') === 'True'
  const existing = isUpdate && title !== undefined ? await findObservation(context, title) : undefined
  if (isUpdate && !existing && params.get('create_new') !== 'True') return {}
  return observationHal(await saveObservation(context, existing, title, yaml), base)
}

export const deleteProduct: Route = async context => {
  const { params, store, call } = context
  await signIn(context)
  const id = params.get('product_id') ?? ''
  const [product] = await call(() => store.findProducts(asUrlSegment(id)))
  if (!product) {
    return {
      output_message: `no data-product with product_id ${id} has been found, no data-product deletion will take place`
    }
  }
  return call(() => {
    if (!store.products.includes(product)) throw drupalError('Page not found')
    store.products.splice(store.products.indexOf(product), 1)
    return {}
  })
}

export const refreshSource: Route = async context => {
  const { params, store, base, call } = context
  await signIn(context)
  const name = params.get('src_name') ?? ''
  const { ids, ra, dec, type } = (await call(() => findInSky(name))) ?? {}
  const source = await call(() => store.findSource(name))
  if (!source) throw drupalError('no correspondent entity could be found with the provided name')
  await call(() => update(source, source, { aliases: ids, ra, dec, objectType: type, link: portalLink(name) }))
  return sourceHal(source, base)
}

/** Files are stored first, so even a post that fails leaves them behind. */
async function storeFiles({ files, store, call }: Context): Promise<Partial<Record<string, StoredFile[]>>> {
  const groups: Partial<Record<string, StoredFile[]>> = {}
  for (const [part, upload] of files) {
    const group = part === 'img' ? 'image' : (/^(fits|html|yaml)_file/.exec(part)?.[1] ?? 'unused')
    ;(groups[group] ??= []).push(await call(() => store.addFile(upload)))
  }
  return groups
}

async function findOrCreateObservation(
  context: Context,
  attachments?: StoredFile[]
): Promise<ObservationNode | undefined> {
  const { params, store, call } = context
  const title = params.get('observation_id')
  const { start, end } = readPeriod(params)
  let found: ObservationNode | undefined
  if (title !== undefined) found = await findObservation(context, title)
  else if (start) found = await call(() => store.observations.find(known => known.start === start && known.end === end))
  return found ?? (start ? saveObservation(context, undefined, title, attachments) : undefined)
}

function findObservation({ store, call }: Context, title: string): Promise<ObservationNode | undefined> {
  return call(() => {
    const wanted = asUrlSegment(title)
    return store.observations.find(known => wanted === 'all' || known.title === wanted)
  })
}

function saveObservation(
  { params, store, call }: Context,
  existing: ObservationNode | undefined,
  writtenTitle: string | undefined,
  attachments?: StoredFile[]
): Promise<ObservationNode> {
  const { start, end } = readPeriod(params)
  const title = writtenTitle ?? `observation_${start ? `${start}+0000_${end}+0000` : randomUUID()}`
  return call(() => {
    checkTitle(title)
    const observation: ObservationNode = existing ?? store.newNode(title)
    if (!existing) store.observations.push(observation)
    update(observation, existing, { title, start, end, obsids: params.get('obsid')?.split(','), attachments })
    return observation
  })
}

async function findOrCreateSources({ params, store, call }: Context): Promise<SourceNode[]> {
  const sources: SourceNode[] = []
  for (const [index, name] of (params.get('src_name')?.split(',') ?? []).entries()) {
    const listed = (list: string): unknown => asList(parseJson(params.get(list) ?? ''))[index]
    const create = (): SourceNode => {
      const position = asObject(listed('source_coord_list')) as { source_ra?: number; source_dec?: number }
      const source = {
        ...store.newNode(name.trim()),
        aliases: asList(listed('object_ids_list')).map(String),
        ra: position.source_ra,
        dec: position.source_dec,
        objectType: asText(listed('object_type_list')),
        link: params.get('entity_portal_link_list')?.split(',')[index]
      }
      store.sources.push(source)
      return source
    }
    const found = await call(() => store.findSource(name))
    if (found) sources.push(found)
    else if (params.get('insert_new_source') === 'True') sources.push(await call(create))
  }
  return sources
}

/** One time without the other is dropped, and a zone offset is ignored. */
function readPeriod(params: Map<string, string>): { start?: string; end?: string } {
  const [start, end] = [params.get('T1'), params.get('T2')]
  if (start === undefined || end === undefined) return {}
  const wallClock = (time: string): string => {
    const [, date, clock = '00:00:00'] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:[0-5]\d)|$)/.exec(time) ?? []
    if (!date) throw errorPage(500, 'Internal Server Error')
    return `${date}T${clock}`
  }
  return { start: wallClock(start), end: wallClock(end) }
}

function readFields(params: Map<string, string>): ProductNode['fields'] {
  const fields: ProductNode['fields'] = {}
  for (const [written, value] of params) {
    if (NOT_FIELDS.has(written)) continue
    const name = written.toLowerCase()
    const kind = PRODUCT_FIELDS.get(name)
    if (!kind) {
      throw drupalError(
        `InvalidArgumentException: Field field_${name} is unknown. in getTranslatedField() (line 587 of ContentEntityBase.php)`
      )
    }
    if (kind === 'number' && !Number.isFinite(Number(value))) {
      throw invalid(`field_${name}: This value should be a number.`)
    }
    fields[name] = kind === 'number' ? Number(value) : kind === 'boolean' ? value === '1' : value
  }
  return fields
}

function checkTitle(title: string): void {
  if ([...title].length > LIMITS.titleCharacters) throw invalid('title: may not be longer than 255 characters.')
}

function invalid(detail: string): Error {
  return drupalError(`Unprocessable Entity: validation failed.\n${detail}`)
}

/** What a post leaves out stays as it is. */
function update<T extends NodeBase>(node: T, existing: T | undefined, changes: Partial<T>): void {
  Object.assign(node, Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)))
  if (existing) node.changed = Date.now()
}

/** The dispatcher puts ids and titles into an address without escaping them. */
function asUrlSegment(text: string): string {
  const segment = text.split(/[?#]/)[0] as string
  if (segment.includes('/')) throw drupalError('Page not found')
  return segment.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
}
