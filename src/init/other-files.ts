// The files in a repository that look like results, but are neither notebooks nor FITS files.

import { pictureMediaType } from '../product/pictures.js'
import { isForTests, type Repository } from './repository.js'
import { commentedOut, keyLine, listItem } from './yaml.js'

/** Each reason is printed after the words "Left out as". */
const REASONS: [ending: RegExp, reason: string][] = [
  [/\.(pdf|svg|e?ps)$/i, 'PDF, SVG or PostScript, which the gallery does not take as a picture (save a PNG as well)'],
  [/\.(pkl|pickle)$/i, 'pickles, which are never opened (save the data as FITS)']
]

/** @param mentioned the paths that the entries of notebooks already name */
export function findOtherFiles(
  { files }: Repository,
  mentioned: Set<string>
): { figures: string[]; leftOut: Map<string, string> } {
  const paths = files.filter(path => !isForTests(path) && !mentioned.has(path))
  const figures = paths.filter(pictureMediaType)
  const leftOut = new Map(
    figures.map(path => [
      path,
      'pictures that may not be results (to publish one, give it an entry with gallery_image_path)'
    ])
  )
  for (const [ending, reason] of REASONS) for (const path of paths) if (ending.test(path)) leftOut.set(path, reason)
  return { figures, leftOut }
}

/** The entries are commented out, because a picture could also be a logo or a screenshot. */
export function figureEntries(paths: string[]): string[][] {
  const entry = (path: string): string[] => listItem([keyLine('name', path), keyLine('gallery_image_path', path)])
  const heading = 'If these pictures are results, uncomment them, and give each a product_title.'
  return paths.length > 0 ? [commentedOut([heading, ...paths.flatMap(entry)])] : []
}
