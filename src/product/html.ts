import { isUtf8 } from 'node:buffer'
import { createHash } from 'node:crypto'
import { LIMITS } from '../common/limits.js'
import { InputError, type Problems } from '../common/problems.js'
import { formatBytes, listSome } from '../common/text.js'
import { type Content, readWhole } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import type { CheckedFile } from './file.js'
import { checkHtmlNeeds } from './html-needs.js'
import { pictureFormat } from './pictures.js'
import { withHash } from './stored-names.js'

/** Matches a slash as it is written in HTML, in JSON, or in the query string of a URL. */
const SLASH = String.raw`(?:\\?/|%2[fF])`
/**
 * Matches the position after the gallery's file folder in a URL, together with any subfolders. The subfolders are
 * matched so that the replacement drops them, because the gallery has none.
 */
const STORED_FOLDER = String.raw`(?<=sites${SLASH}default${SLASH}files${SLASH})(?:[\w.-]*${SLASH})*`

/** Checks a product's HTML image, and rewrites its URLs so that it loads this run's copies of the files. */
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
      `${page.key}: ${page.content.label} loads ${listSome(foreign, 5)} from the gallery's folder, ` +
        "where a file with that name may be an older version or someone else's. Add it to fits_file_path.",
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
    // A companion file must keep its name, so it is sent twice: under that name, and renamed for the page.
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
 * Rewrites the page to load each file under a name that contains the hash of its content. If a file name is already
 * taken, the gallery stores the new file under a different name, and the reply does not show this. A page that used the
 * plain name would keep loading the old file. A hashed name is either new, or belongs to a file with the same data.
 */
function pointAtHashedNames(
  html: string,
  files: CheckedFile[]
): { text: string; loaded: Set<CheckedFile>; foreign: string[] } {
  const loaded = new Set<CheckedFile>()
  const foreign = new Set<string>()
  // Longer names are tried first, since one name may be a prefix of another.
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

/** A picture is named by its exact bytes, as in every release. Another name would send it and the page again. */
function hashedName({ name, sha256, contentSha256 }: CheckedFile): string {
  return withHash(name, pictureFormat(name) ? sha256 : contentSha256)
}
