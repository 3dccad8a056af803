import { InputError } from '../common/problems.js'
import { FITS_START, NOT_FITS } from '../fits/scanner.js'
import { assertNotLfsPointer, readWhole } from '../workspace/content.js'
import type { Attachment } from './file.js'
import { pictureFormat, PICTURES } from './pictures.js'
import type { Inspection } from './read-file.js'

const FITS_ENDING = /\.(fits|fit|fts)(\.fz)?(\.gz)?$/i
/** Other extensions of FITS files, mostly from OGIP. Some of them are also used for plain-text tables. */
const OTHER_FITS_ENDING = /\.(fz|ftz|pha2?|pi|rmf|arf|rsp|lc|evt)(\.gz)?$/i

/**
 * Throws if a file's format does not match its name, or if the file is truncated. Returns a warning if the file is only
 * suspicious.
 */
export function checkFormat(
  attachment: Pick<Attachment, 'group' | 'name' | 'content'>,
  inspection: Inspection
): string | undefined {
  const { group, name, content } = attachment
  if (content.size === 0) throw new InputError(`${content.label} is empty. Check the step that wrote it.`)
  assertNotLfsPointer(inspection.head, content.label)
  if (group === 'image') return checkPicture(attachment, inspection.head)
  return group === 'html' ? checkHtml(content.label, inspection.head) : checkData(name, content.label, inspection)
}

export function notFits(label: string): InputError {
  return new InputError(`${label} ${NOT_FITS}`)
}

function checkPicture({ name, content }: Pick<Attachment, 'name' | 'content'>, head: Buffer): string | undefined {
  const { label } = content
  const claimed = pictureFormat(name)
  const actual = PICTURES.find(({ start }) => startsWith(head, start))
  if (!claimed) {
    throw new InputError(`${label} does not end in .png, .jpg or .gif. The gallery takes a PNG, JPEG or GIF.`)
  }
  if (actual !== claimed) {
    const cause = actual ? `is a ${actual.format}, not a ${claimed.format}` : `is not a ${claimed.format}`
    throw new InputError(
      `${label} ${cause} as its ending says. ${actual ? 'Rename it, or save' : 'Save'} it as ${claimed.format}.`
    )
  }
  if (!actual.isWhole) return undefined
  const bytes = readWhole(content)
  if (!actual.isWhole(bytes)) {
    throw new InputError(`${label} is cut short: the ${actual.format} has no end. Save it again.`)
  }
  return actual.isOneColour?.(bytes)
    ? `${label} is all one colour. With matplotlib, savefig saves an empty figure if it is called after show ` +
        'or in a later cell. Call savefig first, in the cell that draws the figure.'
    : undefined
}

function checkHtml(label: string, head: Buffer): undefined {
  if ([...PICTURES.map(({ start }) => start), '%PDF', FITS_START, '\x1f\x8b'].some(start => startsWith(head, start))) {
    throw new InputError(
      `${label} is not HTML. A picture goes in gallery_image_path, and other files in fits_file_path.`
    )
  }
}

function checkData(name: string, label: string, { gzip, fits, isTextTable }: Inspection): string | undefined {
  if (gzip === 'damaged') throw new InputError(`${label} is a damaged or incomplete gzip file. Write it again.`)
  const isNamedGzip = /\.gz$/i.test(name)
  if (gzip && FITS_ENDING.test(name) && !isNamedGzip) {
    throw new InputError(`${label} is not FITS but a gzip file. Add .gz to its name.`)
  }
  if (!fits) {
    if (FITS_ENDING.test(name) || (OTHER_FITS_ENDING.test(name) && !isTextTable)) throw notFits(label)
    return undefined
  }
  if (fits.error) throw new InputError(`${label} ${fits.error}`)
  if (fits.warning) return `${label} ${fits.warning}`
  // This is only a warning, because such misnamed files are in use, and spectra refer to them by their .gz names.
  return isNamedGzip && !gzip
    ? `${label} is plain FITS, although its name ends in .gz. Some programs will not open it.`
    : undefined
}

function startsWith(head: Buffer, start: string): boolean {
  return head.toString('latin1', 0, start.length) === start
}
