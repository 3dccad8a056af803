// The names under which files are sent. The gallery keeps everybody's files in one folder.

import { LIMITS } from '../common/limits.js'

const HASH_DIGITS = 12
/** Programs recognise a file by its extension, such as .fits.gz, so the hash is inserted before the extension. */
const ENDING = /(\.[^.]{0,50})?(\.(gz|fz|bz2))?$/i
/** The suffix that Drupal adds to a name that is already taken, as in plot_0.png. */
const DRUPAL_SUFFIX = /_\d+(?=(\.[^.]*)?$)/
const SCRIPT_ENDING = /\.(phar|php|pl|py|cgi|asp|js|htaccess|phtml)(\.|$)/i

export interface NamedFile {
  name: string
  sha256: string
}

/** Drupal refuses a colon in a file's name. */
export function storable(name: string): string {
  return name.replaceAll(':', '-')
}

/** Explains why Drupal refuses a file with this name, if it does. A gallery can be set up to accept such files. */
export function explainScriptName(name: string): string | undefined {
  const [, ending] = SCRIPT_ENDING.exec(name) ?? []
  return ending && `The gallery takes ${name} for a script, because of the ".${ending}" in its name. Rename the file.`
}

/** Inserts the start of the hash into a file name, as in sky_0123456789ab.fits.gz. */
export function withHash(name: string, sha256: string): string {
  const [ending = ''] = ENDING.exec(name) ?? []
  const stem = [...name.slice(0, name.length - ending.length)]
  const suffix = `_${sha256.slice(0, HASH_DIGITS)}${ending}`
  while (stem.length > 0 && Buffer.byteLength(stem.join('') + suffix) > LIMITS.fileNameBytes) stem.pop()
  return storable(stem.join('') + suffix)
}

/**
 * The files that could overwrite each other if they were sent concurrently under their own names.
 * Drupal picks a free name and then writes the file, without a lock. Two uploads can therefore end up as the same file,
 * and neither reply shows it.
 */
export function nameCollisions<File extends NamedFile>(posts: readonly (readonly File[])[]): Set<File> {
  const nameOf = (file: File): string => storable(file.name).toLowerCase()
  const sent = posts.flatMap(post => post.map(file => ({ post, file })))
  const byName = new Map<string, typeof sent>(sent.map(({ file }) => [nameOf(file), []]))
  for (const each of sent) {
    const name = nameOf(each.file)
    for (const wanted of new Set([name, name.replace(DRUPAL_SUFFIX, '')])) byName.get(wanted)?.push(each)
  }
  // The files of a single post are stored one after another, so only files of different posts can collide.
  const canClash = (group: typeof sent): boolean =>
    group.some(({ post }) => post !== group[0]?.post) && group.some(({ file }) => file.sha256 !== group[0]?.file.sha256)
  return new Set([...byName.values()].filter(canClash).flatMap(group => group.map(({ file }) => file)))
}
