import { closeSync, openSync, readSync } from 'node:fs'
import { join, posix } from 'node:path'
import { groupBy } from '../common/maps.js'
import { Problems } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import { chooseHdu } from '../fits/choose.js'
import { companionsNamedIn, fileNamedIn, placesOf } from '../fits/companions.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { INSTRUMENT_CARDS } from '../fits/instruments.js'
import { columnNames, type FitsKind, kindOf } from '../fits/kind.js'
import { FITS_START } from '../fits/scanner.js'
import { type ProductContext, readProducts } from '../manifest/products.js'
import { describe, isBare } from '../manifest/summary.js'
import { Inspector } from '../product/inspect.js'
import { readPeriod } from '../product/period.js'
import { brokenPolicies, kindsOf } from '../product/policies.js'
import { reduce } from '../reduce/index.js'
import { tryOrUndefined } from '../workspace/disk.js'
import type { Repository } from './repository.js'
import { type Entry, keyLine } from './yaml.js'

const FITS_ENDING = /\.(fits?|fts|pha|pi|rmf|arf|rsp|lc)(\.gz|\.fz)?$/i
/**
 * The words of a file's name that tell its role, such as rmf or mosaic. The other words tell which data it belongs to.
 */
const ROLE_WORDS =
  /^(rmf|arf|rsp|resp(onse)?|pha|pi|spec(trum)?|cat(alog(ue)?)?|sources?|srcl|res|mosaic|ima(ge)?|img|map|sky)$/

/**
 * The roles of companion files, which are not products themselves but belong to a product of the kind `owner`. `card`
 * is the header card in which a spectrum can name that companion.
 */
const COMPANIONS = {
  rmf: { owner: 'spectrum', card: 'RESPFILE' },
  arf: { owner: 'spectrum', card: 'ANCRFILE' },
  catalogue: { owner: 'image', card: undefined }
} as const

type Role = keyof typeof COMPANIONS

interface FitsFile {
  path: string
  /** The words of its name, without the ROLE_WORDS. */
  words: string[]
  /** Undefined if the file cannot be read. */
  header?: Header
  kind?: FitsKind
  role?: Role
  /** True if the file can be published as it is, with a title and a picture. */
  isReady?: boolean
}

/**
 * The entries for the repository's FITS files. Files that need no keys of their own share a glob, which also matches
 * files that are added later. A file that is not ready gets a draft, whose card shows what it lacks.
 */
export async function findFitsFiles(
  repository: Repository
): Promise<{ found: number; entries: Entry[]; leftOut: Map<string, string> }> {
  const { workspace, top, skippedFiles } = repository
  const secret = new Secret()
  const inspector = new Inspector(secret, new AbortController().signal)
  const context: ProductContext = {
    workspace,
    secret,
    readFits: file => inspector.readFits(file),
    manifestPath: `${top}/gallery.yml`
  }
  const files: FitsFile[] = []
  for (const path of repository.files) {
    // Missions also use endings of their own, such as .img and .evt. Files that are not FITS can have those endings
    // too, so the content decides.
    if (FITS_ENDING.test(path) || startsLikeFits(join(top, path))) files.push(await readFile(path, context))
  }

  const folders = [...groupBy(files, ({ path }) => posix.dirname(path)).values()]
  const companions = new Map(folders.flatMap(folder => folder.map(file => [file, companionsOf(file, folder, files)])))
  const attached = new Set([...companions.values()].flat())
  const isProduct = (file: FitsFile): boolean => !file.role && !attached.has(file)
  const isPlain = (file: FitsFile): boolean => isProduct(file) && companions.get(file)?.length === 0
  const patterns = groupBy(files, ({ path }) => path.replace(new RegExp(`[^/]*?(?=${FITS_ENDING.source})`, 'i'), '*'))
  const entries = [...patterns].flatMap(([pattern, matches]) => {
    const isDraft = !matches[0]?.isReady
    const areAlike = matches.every(file => isPlain(file) && !file.isReady === isDraft)
    if (areAlike) return { isDraft, lines: [keyLine('from_fits', pattern)], matches: matches.length }
    return matches.filter(isProduct).map(file => fileEntry(file, companions.get(file) ?? []))
  })

  const leftOut = new Map([...skippedFiles].filter(([path]) => FITS_ENDING.test(path)))
  for (const { path } of files.filter(file => file.role && !attached.has(file))) {
    leftOut.set(path, 'responses or catalogues (add each to the fits_file_path of its product)')
  }
  return { found: files.length, entries, leftOut }
}

/** Reads only the start of the file, which may be huge. */
function startsLikeFits(path: string): boolean {
  const head = Buffer.alloc(FITS_START.length)
  const file = tryOrUndefined(() => openSync(path, 'r'))
  if (file === undefined) return false
  readSync(file, head)
  closeSync(file)
  return head.toString('latin1') === FITS_START
}

/** Reads a file as `from_fits` will. */
async function readFile(path: string, context: ProductContext): Promise<FitsFile> {
  const at = { file: 'gallery.yml', line: 1 }
  const pair = { key: 'from_fits', at, value: { kind: 'scalar', text: path, plain: false, at } } as const
  const item = { at, pairs: new Map([[pair.key, pair]]), problems: new Problems() }
  // A name with brackets is a pattern too, and may match other files.
  const entry = (await Promise.all(readProducts(item, context))).reduce((found, next) =>
    next.fits?.file.label === path ? next : found
  )
  const problems = new Problems(entry.problems)
  readPeriod(entry, problems)
  if (!entry.fits) return { path, words: wordsOf(path) }

  const fits = await context.readFits(entry.fits.file)
  const { hdus } = fits
  const hdu = chooseHdu(hdus)
  const kind = kindOf(headerOf(hdu))
  const columns = hdus.flatMap(each => columnNames(headerOf(each)))
  const { product_type: type = '', src_name: sources = [] } = entry.values
  const isValid = !problems.failed && brokenPolicies(kindsOf(type, undefined), { sources }).length === 0
  const hasTitle = !isBare(describe(entry.values, { file: entry.fits.file, hdus, hdu }))
  const canBeDrawn = (): Promise<boolean> => reduce({ ...fits, hdu }, [], () => undefined).then(Boolean, () => false)
  return {
    path,
    words: wordsOf(path),
    header: headerOf(hdu, hdus),
    kind,
    role: roleOf(path, kind, columns),
    isReady: isValid && hasTitle && (await canBeDrawn())
  }
}

function roleOf(path: string, kind: FitsKind | undefined, columns: string[]): Role | undefined {
  if (kind === 'catalogue') return kind
  if (kind === 'response') return columns.includes('SPECRESP') && !columns.includes('MATRIX') ? 'arf' : 'rmf'
  const named = kind === undefined && /(?<![a-z])(rmf|arf|rsp)(?![a-z])/i.exec(posix.basename(path))?.[1]
  if (!named) return undefined
  return named.toLowerCase() === 'arf' ? 'arf' : 'rmf'
}

function fileEntry({ path, isReady }: FitsFile, companions: FitsFile[]): Entry {
  const paths = companions.map(({ path }) => path)
  return {
    isDraft: !isReady,
    lines: [keyLine('from_fits', path), ...(paths.length > 0 ? [keyLine('fits_file_path', paths)] : [])]
  }
}

/** A spectrum's responses and background, or an image's catalogue. */
function companionsOf(owner: FitsFile, folder: FitsFile[], all: FitsFile[]): FitsFile[] {
  const named = namedBy(owner, all)
  const guessed = (Object.keys(COMPANIONS) as Role[]).flatMap(role => {
    const { owner: kind, card } = COMPANIONS[role]
    return owner.kind !== kind || (card && owner.header && fileNamedIn(owner.header, card))
      ? []
      : (guessCompanion(owner, role, folder) ?? [])
  })
  return [...new Set([...named, ...guessed])]
}

/** The files that a spectrum's header names. */
function namedBy(owner: FitsFile, all: FitsFile[]): FitsFile[] {
  if (owner.kind !== 'spectrum' || !owner.header) return []
  return companionsNamedIn(owner.header).flatMap(name => {
    const places = placesOf(name, owner.path)
    return all.find(file => file !== owner && file.header && places.includes(file.path)) ?? []
  })
}

/**
 * Guesses the owner's companion in a role: the file whose name matches best, as isgri_catalog matches isgri_mosaic, or
 * else the only candidate. Returns undefined in an ambiguous case, because a wrong companion would mislead.
 */
function guessCompanion(owner: FitsFile, role: Role, folder: FitsFile[]): FitsFile | undefined {
  const candidates = folder.filter(file => file.role === role && isSameInstrument(file, owner))
  const [best, next] = candidates
    .filter(file => nameMatchScore(file, owner) > 0)
    .sort((a, b) => nameMatchScore(b, owner) - nameMatchScore(a, owner))
  if (best) return next && nameMatchScore(next, owner) === nameMatchScore(best, owner) ? undefined : best
  const [only, another] = candidates
  if (!only || another) return undefined
  const otherOwners = folder.filter(file => file !== owner && file.kind === owner.kind && isSameInstrument(file, only))
  // One matrix often serves all of an instrument's spectra. An effective area or a catalogue is made for one file.
  return otherOwners.some(otherOwner => role !== 'rmf' || nameMatchScore(only, otherOwner) > 0) ? undefined : only
}

/** The number of words in a companion's name, or 0 unless the owner's name contains all of them. */
function nameMatchScore({ words }: FitsFile, owner: FitsFile): number {
  return words.every(word => owner.words.includes(word)) ? words.length : 0
}

function isSameInstrument({ header: one }: FitsFile, { header: other }: FitsFile): boolean {
  return INSTRUMENT_CARDS.every(card => {
    const words = [one?.word(card), other?.word(card)].filter(word => word && word !== 'NONE')
    return new Set(words).size < 2
  })
}

function wordsOf(path: string): string[] {
  const words = posix
    .basename(path)
    .replace(FITS_ENDING, '')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
  return words.filter(word => word && !ROLE_WORDS.test(word))
}
