import { posix } from 'node:path'
import { LIMITS } from '../common/limits.js'
import type { Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import { type Form, isEscapedInListings, defaultTitle, readForm, type Submission } from '../gallery/form.js'
import type { Row } from '../gallery/replies.js'
import type { ProductEntry } from '../manifest/entry.js'
import { foldName, postedName } from './find-source.js'
import type { Listing } from './lookups.js'
import type { PlannedTitle, Source } from './step.js'

/** The default title of a new product that has no product_title. It is made from the sources and the type. */
export function titleIfNew(
  entry: ProductEntry,
  sources: Pick<Source, 'name' | 'title'>[],
  type?: string
): PlannedTitle {
  // The title keeps an alias as the user wrote it, although the post names the source by its title on the gallery.
  const names = sources.map(({ name, title }) => (foldName(name) === foldName(title) ? title : name))
  const expected = defaultTitle(names, type) ?? (entry.fits && posix.basename(entry.fits.file.label))
  if (!expected) return {}
  // The title must be sent if the dispatcher's default would differ, or if a retry would escape it as HTML.
  const mustBeSent = isEscapedInListings(expected) || expected !== defaultTitle(sources.map(postedName), type)
  return { expected, implicit: mustBeSent ? expected : undefined }
}

/** Whether the title to send depends on this row really being the product, and not a product with a longer id. */
export function dependsOnRow(ifNew: PlannedTitle, { title }: Row): boolean {
  return ifNew.implicit !== undefined || isEscapedInListings(title)
}

/** Decides the product's title. Without a product_title, an existing product keeps its current title exactly. */
export function planTitle(
  entry: ProductEntry,
  ifNew: PlannedTitle,
  listing: Listing | undefined,
  problems: Problems
): PlannedTitle {
  if (entry.where.product_title) return { expected: entry.values.product_title }
  const existing = listing?.rows[0]?.title
  if (existing !== undefined) {
    return { expected: existing, implicit: isEscapedInListings(existing) ? existing : undefined }
  }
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

/** A default title is not updated when the product's sources or type change, so this tells the user. */
export function noteStaleTitle(
  entry: ProductEntry,
  title: PlannedTitle,
  submission: Submission,
  before: Form,
  problems: Problems
): void {
  const { sources, type } = readForm(before)
  const wasDefault =
    !entry.where.product_title && !before.product_title && title.expected === defaultTitle(sources, type)
  const now = defaultTitle(submission.sources, submission.type)
  if (!wasDefault || !title.expected || !now || now === title.expected) return
  problems.notice(
    `The title stays ${quote(title.expected)}, which names the old sources or type. Write a product_title.`,
    entry.at
  )
}
