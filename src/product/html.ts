import { isUtf8 } from 'node:buffer'
import { createHash } from 'node:crypto'
import { LIMITS } from '../common/limits.js'
import { InputError, type Problems } from '../common/problems.js'
import { formatBytes, listSome } from '../common/text.js'
import { type Content, readWhole } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import type { CheckedFile } from './file.js'
import { checkHtmlNeeds } from './html-needs.js'
import { withHash } from './stored-names.js'

/** A slash as it stands in HTML, in JSON, or in the query of an address. */
const SLASH = String.raw`(?:\\?/|%2[fF])`
/**
 * Matches what follows the gallery's folder of files in an address. Any subfolders are matched too, so that they are
 * dropped: the gallery has none.
 */
const STORED_FOLDER = String.raw`(?<=sites${SLASH}default${SLASH}files${SLASH})(?:[\w.-]*${SLASH})*`

/** Checks a product's HTML image, and points it at this run's copies of the files that it loads. */
export function prepareHtml(files: CheckedFile[], problems: Problems): CheckedFile[] {
  const page = files.find(({ group }) => group === 'html')
  return (page && problems.attempt(() => prepare(page, files, problems), page.at, page.key)) ?? files
}

function prepare(page: CheckedFile, files: CheckedFile[], problems: Problems): CheckedFile[] {
  const html = readHtml(page.content)
  const checked = { ...page, ...checkHtmlNeeds(html, page.content.label) }
  const others = files.filter(file => file !== page)
  const { text, loaded, foreign } = pointAtHashedNames(html, others)
  if (foreign.length > 0) {
    problems.warning(
      `${page.key}: ${page.content.label} loads ${listSome(foreign, 5)} from the gallery's folder, where that name ` +
        "may be an older file or someone else's. Add it to fits_file_path.",
      page.at
    )
  }
  if (loaded.size === 0) return files.map(file => (file === page ? checked : file))
  const sha256 = createHash('sha256').update(text).digest('hex')
  const content = keepGenerated(page.content.label, Buffer.from(text))
  return files.flatMap(file => {
    if (file === page) return { ...checked, content, sha256, contentSha256: sha256, loads: [...loaded].map(hashedName) }
    if (!loaded.has(file)) return file
    const renamed = { ...file, name: hashedName(file), storedName: hashedName(file), renamedFrom: file.name }
    // A companion must keep its name, so the page gets a copy of it.
    return file.isCompanion ? [file, renamed] : renamed
  })
}

function readHtml(content: Content): string {
  if (content.size > LIMITS.htmlBytes) {
    const sizes = `${formatBytes(content.size)}, over the limit of ${formatBytes(LIMITS.htmlBytes)} for an HTML image`
    throw new InputError(`${content.label} is ${sizes}. Plot fewer points, or load the libraries from the web.`)
  }
  const bytes = readWhole(content)
  // UTF-16 without a byte-order mark is valid UTF-8 too, but is full of zero bytes.
  if (!isUtf8(bytes) || bytes.subarray(0, 2).includes(0)) {
    throw new InputError(`${content.label} is not UTF-8, which the gallery needs. Write it with encoding="utf-8".`)
  }
  return bytes.toString()
}

/**
 * The gallery stores a second file of one name under another name, which no reply shows. A page that loads a file by
 * name would go on showing the first. A name with the content's hash in it is either new or has the same data.
 */
function pointAtHashedNames(
  html: string,
  files: CheckedFile[]
): { text: string; loaded: Set<CheckedFile>; foreign: string[] } {
  const loaded = new Set<CheckedFile>()
  const foreign = new Set<string>()
  // The longest name is tried first, since it may start with another.
  const candidates = files.toSorted((a, b) => b.name.length - a.name.length)
  const names = candidates.map(({ name }) => String.raw`(${spellingsOf(name)})(?![\w.%+-])`)
  const otherName = String.raw`[^\s"'\`<>?&\\]+`
  const paths = new RegExp(`${STORED_FOLDER}(?:${[...names, otherName].join('|')})`, 'g')
  const text = html.replace(paths, (path, ...groups: unknown[]) => {
    const file = candidates.find((_, index) => groups[index] !== undefined)
    if (file) loaded.add(file)
    else foreign.add(path)
    return file ? encodeURIComponent(hashedName(file)).replaceAll("'", '%27') : path
  })
  return { text, loaded, foreign: [...foreign] }
}

/** A pattern for a name in which any character may be percent-encoded, or escaped as in JSON or HTML. */
function spellingsOf(name: string): string {
  const hex = (code: number, digits: number): string =>
    code
      .toString(16)
      .padStart(digits, '0')
      .replace(/[a-f]/g, digit => `[${digit}${digit.toUpperCase()}]`)
  return [...name]
    .map(character => {
      const literal = character.replace(/[\\^$.*+?()[\]{}|]/, '\\$&')
      const percent = [...Buffer.from(character)].map(byte => `%${hex(byte, 2)}`).join('')
      const json = character
        .split('')
        .map(unit => String.raw`\\u${hex(unit.charCodeAt(0), 4)}`)
        .join('')
      return `(?:${percent}|${json}|${character === '&' ? '&amp;|&' : literal})`
    })
    .join('')
}

function hashedName({ name, contentSha256 }: CheckedFile): string {
  return withHash(name, contentSha256)
}
