import { posix } from 'node:path'
import { LIMITS } from '../common/limits.js'
import type { Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import { type Form, isEscapedInListings, madeUpTitle, readForm, type Submission } from '../gallery/form.js'
import type { Row } from '../gallery/replies.js'
import type { ProductEntry } from '../manifest/entry.js'
import { foldName, postedName } from './find-source.js'
import type { Listing } from './lookups.js'
import type { PlannedTitle, Source } from './step.js'

/** The title of a product without a product_title, if it is new: it is named after its sources and type. */
export function titleIfNew(
  entry: ProductEntry,
  sources: Pick<Source, 'name' | 'title'>[],
  type?: string
): PlannedTitle {
  // An alias stays as it was written, although the post names its source by title.
  const names = sources.map(({ name, title }) => (foldName(name) === foldName(title) ? title : name))
  const madeUp = madeUpTitle(names, type) ?? (entry.fits && posix.basename(entry.fits.file.label))
  if (!madeUp) return {}
  // The title must be sent if the dispatcher would make another, or if a retry would escape it as HTML.
  const mustBeSent = isEscapedInListings(madeUp) || madeUp !== madeUpTitle(sources.map(postedName), type)
  return { expected: madeUp, implicit: mustBeSent ? madeUp : undefined }
}

/** Whether the title to send depends on this row being the product's own, and not that of a longer id. */
export function dependsOnRow(ifNew: PlannedTitle, { title }: Row): boolean {
  return ifNew.implicit !== undefined || isEscapedInListings(title)
}

/** Without a product_title, an update keeps the title exactly. */
export function planTitle(
  entry: ProductEntry,
  ifNew: PlannedTitle,
  listing: Listing | undefined,
  problems: Problems
): PlannedTitle {
  if (entry.where.product_title) return { expected: entry.values.product_title }
  const listed = listing?.rows[0]?.title
  if (listed !== undefined) return { expected: listed, implicit: isEscapedInListings(listed) ? listed : undefined }
  if (!ifNew.expected && listing) {
    problems.notice(
      'Without a product_title, a source or a type, the gallery makes up a random title and keeps it.',
      entry.at
    )
  }
  if ([...(ifNew.expected ?? '')].length > LIMITS.titleCharacters) {
    problems.error(
      `The title made from the sources would be over ${LIMITS.titleCharacters} characters. Write a product_title.`,
      entry.at
    )
  }
  return ifNew
}

/** A title that the gallery made up goes on naming the sources and the type that the product had then. */
export function noteStaleTitle(
  entry: ProductEntry,
  title: PlannedTitle,
  submission: Submission,
  before: Form,
  problems: Problems
): void {
  const { sources, type } = readForm(before)
  const wasMadeUp = !entry.where.product_title && !before.product_title && title.expected === madeUpTitle(sources, type)
  const now = madeUpTitle(submission.sources, submission.type)
  if (!wasMadeUp || !title.expected || !now || now === title.expected) return
  problems.notice(
    `The title stays ${quote(title.expected)}, which names the old sources or type. Write a product_title.`,
    entry.at
  )
}
