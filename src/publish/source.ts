import { quote } from '../common/text.js'
import { GalleryError, traitsOf } from '../gallery/errors.js'
import { canUpdateSource, SOURCE_FIELD_KEYS, SOURCE_FIELDS, sourceForm } from '../gallery/form.js'
import { matchesResolution, type StoredNode } from '../gallery/node.js'
import type { Resolution } from '../gallery/replies.js'
import type { SourceStep } from '../plan/step.js'
import type { Connection } from './connection.js'
import { resultFromReply } from './record.js'
import type { Result } from './result.js'
import { Verification } from './verification.js'

/**
 * The dispatcher creates a source from its title alone, so a second post fills in the other values. The second post is
 * made even with nothing to fill in, because it fails if two sources have the title, and so reveals a duplicate.
 */
export async function saveSource(step: SourceStep, connection: Connection): Promise<Result> {
  const status = step.found ? 'updated' : 'created'
  const check = new Verification(step)
  const { problems } = check
  const stored = (node: StoredNode): Result =>
    resultFromReply(step, status, { node, files: [], keptGroups: [], notReplaced: [] }, check)
  const created = step.found ? undefined : await create(step, connection)
  if (!canUpdateSource(step.id)) return created ? stored(created) : { step, status }
  try {
    const node = await fillIn(step, connection)
    for (const key of SOURCE_FIELD_KEYS) {
      const [sent, { field, drupalName }] = [step.values[key], SOURCE_FIELDS[key]]
      if (sent !== undefined) check.compare(field, sent, node.values[drupalName]?.[0])
    }
    return stored(node)
  } catch (error) {
    if (!traitsOf(error).noSingleSource) throw error
    const message =
      `The gallery has the source ${quote(step.id)} twice, so it cannot be filled in. ` +
      'Ask the MMODA team to delete one.'
    // A product can link to any source with this title, but a declared source must get the values in the manifest.
    if (step.isDeclared) throw new GalleryError(message)
    check.warn(message)
    return { step, status, problems }
  }
}

/**
 * The dispatcher never checks for duplicates. So after a lost reply, the post is retried only once the gallery's list
 * of sources shows that the source is still missing.
 */
async function create(step: SourceStep, connection: Connection): Promise<StoredNode | undefined> {
  const { gallery } = connection
  const isOnGallery = async (): Promise<true | undefined> =>
    (await gallery.sourceTitles()).includes(step.id) || undefined
  const request = async (): Promise<StoredNode | true> =>
    (connection.lostReplies.has(step) && (await isOnGallery())) || gallery.createSource(step.id)
  const reply = await connection.write(step, request, isOnGallery)
  return reply === true ? undefined : reply
}

/**
 * One post cannot take both the resolver's values and the manifest's. If both are wanted, the manifest's go last and
 * win.
 */
async function fillIn(step: SourceStep, connection: Connection): Promise<StoredNode> {
  const { id: title, values, resolution } = step
  const resolved = resolution && (await connection.write(step, () => resolve(title, resolution, connection)))
  if (resolved && SOURCE_FIELD_KEYS.every(key => values[key] === undefined)) return resolved
  return connection.write(step, () => connection.gallery.postSource(sourceForm(title, { ...values, resolve: false })))
}

async function resolve(title: string, resolution: Resolution, { gallery }: Connection): Promise<StoredNode> {
  const node = await gallery.postSource(sourceForm(title, { resolve: true }))
  // The dispatcher answers 200 even when its resolvers have failed.
  if (matchesResolution(node, resolution)) return node
  throw new GalleryError('The name resolvers are down, so the source has no position yet.', { transient: true })
}
