// The files in a repository that look like results, but are neither notebooks nor FITS files.

import { posix } from 'node:path'
import { pictureFormat } from '../product/pictures.js'
import type { Repository } from './repository.js'
import { type Entry, keyLine } from './yaml.js'

/** Each reason is printed after the words "Left out as". */
const REASONS: [ending: RegExp, reason: string][] = [
  [/\.(pdf|svg|e?ps)$/i, 'PDF, SVG or PostScript (the gallery needs a PNG)'],
  [/\.(pkl|pickle)$/i, 'pickles (save the data as FITS)']
]

/**
 * Each picture gets a draft, because it could also be a logo or a screenshot.
 * @param mentioned the paths that the entries of notebooks already name
 */
export function findOtherFiles(
  { files, skippedFiles }: Repository,
  mentioned: Set<string>
): { entries: Entry[]; leftOut: Map<string, string> } {
  const entries = files
    .filter(path => pictureFormat(path) && !mentioned.has(path))
    .map(path => ({
      name: path,
      lines: [keyLine('product_title', posix.parse(path).name), keyLine('gallery_image_path', path)],
      isDraft: true
    }))
  const leftOut = new Map([...skippedFiles].filter(([path]) => pictureFormat(path) && !mentioned.has(path)))
  for (const [ending, reason] of REASONS) for (const path of files) if (ending.test(path)) leftOut.set(path, reason)
  return { entries, leftOut }
}
