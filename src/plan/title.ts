import { posix } from 'node:path'
import { isEscapedInListings, madeUpTitle, type Submission } from '../gallery/form.js'
import { LIMITS } from '../limits.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { Problems } from '../problems.js'
import { foldName } from './find-source.js'
import type { Listing } from './lookups.js'
import type { Source } from './sources.js'
import type { PlannedTitle } from './step.js'

/** Without a product_title, an update keeps the title exactly, and a new product is named after its sources and type. */
export function planTitle(
  entry: ProductEntry,
  submission: Submission,
  sources: Source[],
  listing: Listing | undefined,
  problems: Problems
): PlannedTitle {
  if (entry.where.product_title) return { expected: submission.title }
  const listed = listing?.rows[0]?.title
  if (listed !== undefined) return { expected: listed, implicit: isEscapedInListings(listed) ? listed : undefined }

  // An alias stays as it was written, although the post names its source by title.
  const names = sources.map(({ name, title }) => (foldName(name) === foldName(title) ? title : name))
  const madeUp = madeUpTitle(names, submission.type) ?? (entry.fits && posix.basename(entry.fits.file.label))
  if (!madeUp) {
    const message = 'Without a product_title, a source or a type, the gallery makes up a random title and keeps it.'
    if (listing) problems.notice(message, entry.at)
    return {}
  }
  if ([...madeUp].length > LIMITS.titleCharacters) {
    problems.error(
      `The title made from the sources would be over ${LIMITS.titleCharacters} characters. Write a product_title.`,
      entry.at
    )
  }
  // A repeated post is an update, so a new product's title needs the same care.
  const mustBeSent = isEscapedInListings(madeUp) || madeUp !== madeUpTitle(submission.sources, submission.type)
  return { expected: madeUp, implicit: mustBeSent ? madeUp : undefined }
}
