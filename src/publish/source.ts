import { GalleryError, traitsOf } from '../gallery/errors.js'
import type { StoredNode } from '../gallery/node.js'
import type { SourceStep } from '../plan/step.js'
import { Problems } from '../problems.js'
import { quote } from '../text.js'
import type { Connection } from './connection.js'
import type { Result } from './result.js'

/**
 * The dispatcher creates a source from its title alone, so a second post fills it in. That post is always made,
 * because it fails if the title is there twice.
 */
export async function saveSource(step: SourceStep, connection: Connection): Promise<Result> {
  const status = step.exists ? 'updated' : 'created'
  if (!step.exists) await create(step, connection)
  try {
    return { step, status, node: await connection.write(step, () => fillIn(step, connection)) }
  } catch (error) {
    if (!traitsOf(error).noSingleSource) throw error
    const problems = new Problems()
    problems.warning(
      `The gallery has the source ${quote(step.id)} twice, so it cannot be filled in. Have one deleted there.`,
      step.at
    )
    return { step, status, problems }
  }
}

/** The dispatcher never checks for a duplicate, so after a lost answer nothing is posted until the list is known. */
async function create(step: SourceStep, connection: Connection): Promise<void> {
  const { gallery } = connection
  const isListed = async (): Promise<true | undefined> => (await gallery.sourceTitles()).includes(step.id) || undefined
  const request = async (): Promise<unknown> =>
    (connection.lostAnswers.has(step) && (await isListed())) || gallery.createSource(step.id)
  await connection.write(step, request, isListed)
}

async function fillIn({ form, resolution }: SourceStep, connection: Connection): Promise<StoredNode> {
  const node = await connection.gallery.postSource(form)
  // The dispatcher answers 200 even when its resolvers have failed.
  const hasNews = resolution && (resolution.ra !== undefined || resolution.aliases.length > 0)
  if (!hasNews || node.isResolved) return node
  throw new GalleryError('The name resolvers are down, so the source has no position yet.', { transient: true })
}
