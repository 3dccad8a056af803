// The routes for observations. They follow the real dispatcher's order of calls, and keep its flaws on purpose.

import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { formatTime } from '../common/mjd.js'
import { type Context, type Route, signIn } from './context.js'
import { asUrlSegment, checkTitle } from './drupal.js'
import { storeFiles } from './files.js'
import { observationHal, zoneSuffix } from './hal.js'
import { errorPage } from './refusal.js'
import type { ObservationNode, StoredFile } from './store.js'

const HOUR_MS = 3_600_000

export const getAttachments: Route = async context => {
  await signIn(context)
  const observation = await findByTitle(context, context.params.get('title') ?? '')
  const files = observation?.attachments ?? []
  if (!observation || (files.length === 0 && !context.store.site.listsBareObservations)) return {}
  return {
    file_path: files.map(({ name }) => `/sites/default/files/${name}`).join(', '),
    file_content: files.map(({ path }) => readFileSync(path, 'utf8')).join('')
  }
}

export const postObservation: Route = async context => {
  const { params, store, base } = context
  await signIn(context)
  const { yaml } = await storeFiles(context)
  const title = params.get('title')
  const isUpdate = params.get('update_observation') === 'True'
  const existing = isUpdate && title !== undefined ? await findByTitle(context, title) : undefined
  if (isUpdate && !existing && params.get('create_new') !== 'True') return {}
  return observationHal(await save(context, existing, title, yaml), base, store.site.zoneHours)
}

/** Finds or creates the observation that a posted product is linked to. */
export async function findOrCreateObservation(
  context: Context,
  attachments?: StoredFile[]
): Promise<ObservationNode | undefined> {
  const { params, store, call } = context
  const title = params.get('observation_id')
  // Times are converted to the gallery's time zone when they are stored, but are looked up unconverted.
  const { start, end } = readPeriod(params, 0)
  let found: ObservationNode | undefined
  if (title !== undefined) found = await findByTitle(context, title)
  else if (start) found = await call(() => store.observations.find(known => known.start === start && known.end === end))
  return found ?? (start ? save(context, undefined, title, attachments) : undefined)
}

function findByTitle({ store, call }: Context, title: string): Promise<ObservationNode | undefined> {
  return call(() => {
    const wanted = asUrlSegment(title)
    return store.observations.find(known => wanted === 'all' || known.title.toLowerCase() === wanted.toLowerCase())
  })
}

function save(
  { params, store, call }: Context,
  existing: ObservationNode | undefined,
  writtenTitle: string | undefined,
  attachments?: StoredFile[]
): Promise<ObservationNode> {
  const { start, end } = readPeriod(params, store.site.zoneHours)
  const zone = zoneSuffix(store.site.zoneHours)
  const title = writtenTitle ?? `observation_${start ? `${start}${zone}_${end}${zone}` : randomUUID()}`
  const content = { start, end, obsids: params.get('obsid')?.split(','), attachments }
  return call(() => {
    checkTitle(title)
    return existing
      ? store.update(existing, { ...content, title, body: '' })
      : store.create(store.observations, title, content)
  })
}

/** T1 and T2 are ignored unless both are sent. A zone offset in either time is also ignored. */
function readPeriod(params: Map<string, string>, shiftHours: number): { start?: string; end?: string } {
  const [start, end] = [params.get('T1'), params.get('T2')]
  if (start === undefined || end === undefined) return {}
  const shifted = (time: string): string => {
    const [, date, clock = '00:00:00'] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:[0-5]\d)|$)/.exec(time) ?? []
    if (!date) throw errorPage(500, 'Internal Server Error')
    return formatTime(Date.parse(`${date}T${clock}Z`) + shiftHours * HOUR_MS)
  }
  return { start: shifted(start), end: shifted(end) }
}
