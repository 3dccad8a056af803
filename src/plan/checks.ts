import type { Location, Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import type { Row } from '../gallery/replies.js'
import type { ProductEntry } from '../manifest/entry.js'
import { adviceForGlob } from '../manifest/from-fits.js'
import type { Attachment } from '../product/file.js'
import { brokenPolicies } from '../product/policies.js'
import type { Recorded } from '../receipt/receipt.js'
import { isPrivate } from './listing.js'
import type { Listing } from './lookups.js'

export const WAS_TAKEN_DOWN = 'It was published before, and has been deleted or hidden on the gallery since.'
export const CREATED_AGAIN =
  'Publishing creates a deleted product again. To keep it deleted, add delete: true to its entry.'

/** Checks the policies against the sources that will reach the gallery, which may be fewer than the entry names. */
export function checkPolicies(entry: ProductEntry, typeKinds: string[], sources: string[], problems: Problems): void {
  const { values, where, at } = entry
  if (where.src_name && !values.src_name) return // src_name already has its own error
  const inHeader = entry.fits?.unfilled.includes('src_name') ? ' Its FITS header names none.' : ''
  const written = values.src_name ?? []
  for (const rule of brokenPolicies(typeKinds, { sources })) {
    if (values.clear?.references.includes('sources')) {
      problems.error(`${rule}, so src_name cannot be cleared.`, where.clear)
    } else if (written.length === 0) {
      problems.error(`${rule}, and this one has none.${inHeader} Add one.${inHeader && adviceForGlob(entry.fits)}`, at)
    } else {
      const fix = entry.fits?.isFromGlob
        ? 'Follow the warning about that source.'
        : 'Correct the name, or set the key suggested in the warning about that source.'
      problems.error(`${rule}, and all of its sources were left out: ${listSome(written)}. ${fix}`, where.src_name)
    }
  }
}

/** An update may send only fields, but a new product without files would be an empty page. */
export function checkNewProduct(files: Pick<Attachment, 'group'>[], at: Location, problems: Problems): void {
  // If the entry has an error, that error explains the missing files.
  if (problems.failed || files.some(({ group }) => group !== 'yaml')) return
  problems.warning(
    'As a new product, it would have no picture, data file or HTML image. ' +
      'Give it one, as with gallery_image_path or fits_file_path.',
    at
  )
}

export function checkDuplicates(id: string, rows: Row[] | undefined, at: Location, problems: Problems): void {
  if (!rows || rows.length < 2) return
  const nodes = listSome(rows.map(({ nid }) => nid))
  problems.warning(
    `The gallery lists ${rows.length} products with the id ${id} (nodes ${nodes}), and a post updates only one. ` +
      'Delete the duplicates there.',
    at
  )
}

/** Reports a product that, according to the look-up, somebody has deleted or hidden on the gallery. */
export function checkDeletedOrHidden(
  listing: Listing | undefined,
  recorded: Recorded | undefined,
  at: Location,
  problems: Problems
): void {
  if (isPrivate(listing)) {
    problems.notice('It is hidden from visitors of the gallery, and publishing does not change that.', at)
  }
  if (!recorded?.nid || listing?.rows.length !== 0) return
  if (listing.withToken) problems.warning(`${WAS_TAKEN_DOWN} ${CREATED_AGAIN}`, at)
  else problems.notice(WAS_TAKEN_DOWN, at)
}

/** The dispatcher cannot be asked which fields exist, so a wrong name shows only when a post fails. */
export function noteFurtherFields({ values, where }: ProductEntry, problems: Problems): void {
  const names = (values.fields ?? []).map(({ name }) => name)
  if (names.length === 0) return
  problems.notice(`Only publishing can show whether the gallery has the fields ${listSome(names)}.`, where.fields)
}
