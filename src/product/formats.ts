import { InputError } from '../problems.js'
import { assertNotLfsPointer } from '../workspace/lfs.js'
import type { Attachment } from './attachments.js'
import type { Inspection } from './read-file.js'

const PICTURES = [
  { format: 'PNG', mediaType: 'image/png', ending: /\.png$/i, start: '\x89PNG\r\n\x1a\n' },
  { format: 'JPEG', mediaType: 'image/jpeg', ending: /\.jpe?g$/i, start: '\xff\xd8\xff' },
  { format: 'GIF', mediaType: 'image/gif', ending: /\.gif$/i, start: 'GIF8' }
]
const FITS_ENDING = /\.(fits|fit|fts)(\.fz)?(\.gz)?$/i
const FITS_BLOCK_BYTES = 2880

export function pictureMediaType(name: string): string | undefined {
  return PICTURES.find(({ ending }) => ending.test(name))?.mediaType
}

/** Throws when a file is not what its name says. Gives a warning when it is merely suspect. */
export function checkFormat({ group, name, content }: Attachment, inspection: Inspection): string | undefined {
  if (content.size === 0) throw new InputError(`${content.label} is empty. Check the step that wrote it.`)
  assertNotLfsPointer(inspection.head, content.label)
  if (group === 'image') checkPicture(name, content.label, inspection.head)
  else if (group === 'html') checkHtml(content.label, inspection.head)
  else if (inspection.unpacked === 'damaged') {
    throw new InputError(`${content.label} is a damaged or incomplete gzip file. Write it again.`)
  } else if (FITS_ENDING.test(name)) return checkFits(name, content.label, content.size, inspection)
  return undefined
}

function checkPicture(name: string, label: string, head: Buffer): void {
  const claimed = PICTURES.find(({ ending }) => ending.test(name))
  const actual = PICTURES.find(({ start }) => startsWith(head, start))
  if (!claimed) {
    throw new InputError(`${label} does not end in .png, .jpg or .gif. The gallery takes a PNG, JPEG or GIF.`)
  }
  if (actual === claimed) return
  const cause = actual ? `is a ${actual.format}, not a ${claimed.format}` : `is not a ${claimed.format}`
  throw new InputError(
    `${label} ${cause} as its ending says. ${actual ? 'Rename it, or save' : 'Save'} it as ${claimed.format}.`
  )
}

function checkHtml(label: string, head: Buffer): void {
  if ([...PICTURES.map(({ start }) => start), '%PDF', 'SIMPLE  =', '\x1f\x8b'].some(start => startsWith(head, start))) {
    throw new InputError(
      `${label} is not HTML. A picture goes in gallery_image_path, and other files in fits_file_path.`
    )
  }
}

function checkFits(name: string, label: string, size: number, { head, unpacked }: Inspection): string | undefined {
  if (/\.gz$/i.test(name) !== (unpacked !== undefined)) {
    throw new InputError(
      unpacked
        ? `${label} is not FITS but a gzip file. Add .gz to its name.`
        : `${label} is not gzipped FITS, as its ending says. Compress the FITS file, or drop the .gz.`
    )
  }
  const fits = typeof unpacked === 'object' ? unpacked : { head, size }
  if (!startsWith(fits.head, 'SIMPLE  =')) {
    throw new InputError(`${label} is not FITS: it does not start with the SIMPLE card. Check the step that wrote it.`)
  }
  if (fits.size % FITS_BLOCK_BYTES === 0) return undefined
  return `${label} may be cut short: FITS comes in blocks of ${FITS_BLOCK_BYTES} bytes. Check that it opens.`
}

function startsWith(head: Buffer, start: string): boolean {
  return head.toString('latin1', 0, start.length) === start
}
