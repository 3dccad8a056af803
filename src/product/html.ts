import { isUtf8 } from 'node:buffer'
import { createHash } from 'node:crypto'
import { LIMITS } from '../limits.js'
import { InputError, type Problems } from '../problems.js'
import { formatBytes, listSome } from '../text.js'
import { type Content, readWhole } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import { checkHtmlNeeds } from './html-needs.js'
import type { CheckedFile } from './inspect.js'

/** A path in the folder where the gallery stores everybody's files. In JSON its slashes may be escaped. */
const STORED_PATH = /(?<=sites\\?\/default\\?\/files\\?\/)(?:\\\/|[^"'<>\n?\\])+/g
const HASH_DIGITS = 12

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
  return files.map(file => {
    if (file === page) return { ...checked, content, sha256, contentSha256: sha256, loads: [...loaded].map(hashedName) }
    return loaded.has(file) ? { ...file, name: hashedName(file), renamedFrom: file.name } : file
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
  const text = html.replace(STORED_PATH, path => {
    for (const file of files) {
      const rest = afterName(path, file.name)
      if (rest === undefined) continue
      loaded.add(file)
      return encodeURIComponent(hashedName(file)).replaceAll("'", '%27') + rest
    }
    foreign.add(path)
    return path
  })
  return { text, loaded, foreign: [...foreign] }
}

/** What follows the file's name in `path`, if it names that file. Folders before it are a slip that the gallery lacks. */
function afterName(path: string, name: string): string | undefined {
  const folders = /^(?:[\w.-]*\\?\/)*/.exec(path)?.[0] ?? ''
  const last = path.slice(folders.length)
  const spellings = [name, encodeURI(name), encodeURIComponent(name), name.replaceAll('&', '&amp;')]
  const spelling = spellings.find(each => last.startsWith(each) && !/^[\w.%+-]/.test(last.slice(each.length)))
  return spelling && last.slice(spelling.length)
}

/** As in sky_0123456789ab.fits.gz. Viewers go by the ending, so that stays. */
function hashedName({ name, contentSha256 }: CheckedFile): string {
  return name.replace(/(\.[^.]*)?(\.(gz|fz|bz2))?$/i, `_${contentSha256.slice(0, HASH_DIGITS)}$&`)
}
