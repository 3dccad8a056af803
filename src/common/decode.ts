import { isUtf8 } from 'node:buffer'
import { InputError } from './problems.js'

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and gives text with LF line ends. */
export function decodeText(bytes: Buffer, file: string): string {
  const encoding = detectEncoding(bytes)
  if (encoding === 'utf-32') throw new InputError('The file is saved as UTF-32. Save it as UTF-8.', { file, line: 1 })
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n|\r/g, '\n')

  const damaged = text.indexOf('\ufffd')
  if (damaged < 0) return text
  const message =
    encoding === 'utf-8' && !isUtf8(bytes)
      ? 'This line is not UTF-8: the file seems to be saved in a legacy code page such as Windows-1252. Save it as UTF-8.'
      : 'This line holds a character that was lost in a change of encoding (\ufffd). Type it again, and save as UTF-8.'
  throw new InputError(message, { file, line: text.slice(0, damaged).split('\n').length })
}

/**
 * Manifests, notebooks, tokens and receipts start with a byte-order mark or with ASCII, so the first bytes show the
 * encoding.
 */
export function detectEncoding([a, b, c, d]: Buffer): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'utf-32'
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be'
  return 'utf-8'
}
