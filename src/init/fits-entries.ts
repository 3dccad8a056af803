import { posix } from 'node:path'
import { groupBy } from '../common/maps.js'
import { Problems } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import { chooseHdu } from '../fits/choose.js'
import { companionsNamedIn, fileNamedIn } from '../fits/companions.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { INSTRUMENT_CARDS } from '../fits/instruments.js'
import { columnNames, type FitsKind, kindOf } from '../fits/kind.js'
import { FITS_START } from '../fits/scanner.js'
import { type ProductContext, readProducts } from '../manifest/products.js'
import { Inspector } from '../product/inspect.js'
import { readPeriod } from '../product/period.js'
import { brokenPolicies, kindsOf } from '../product/policies.js'
import { Workspace } from '../workspace/workspace.js'
import { isForTests, type Repository } from './repository.js'
import { commentedOut, keyLine, listItem } from './yaml.js'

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
  /** The error that the file would cause if it were published as a product. */
  error?: string
  lacksSource?: boolean
}

export function findFitsFiles(repository: Repository): { paths: string[]; leftOut: Map<string, string> } {
  const { files, skippedFiles } = repository
  // Missions also use endings of their own, such as .img and .evt. Files that are not FITS can have those endings too,
  // so the content decides.
  const found = files.filter(path => FITS_ENDING.test(path) || repository.startsWith(path, FITS_START))
  const leftOut = new Map([...skippedFiles].filter(([path]) => FITS_ENDING.test(path)))
  for (const path of found.filter(isForTests)) leftOut.set(path, 'test files')
  return { paths: found.filter(path => !leftOut.has(path)), leftOut }
}

/**
 * The lines of each manifest entry. Files that need no keys of their own share a glob, which also matches files that
 * are added later.
 */
export async function fitsEntries({ checkout, top }: Repository, paths: string[]): Promise<string[][]> {
  const secret = new Secret()
  const inspector = new Inspector(secret, new AbortController().signal)
  const context: ProductContext = {
    workspace: new Workspace(checkout, top),
    secret,
    readFits: file => inspector.readFits(file),
    manifestPath: `${top}/gallery.yml`
  }
  const files = await Promise.all(paths.map(path => readFile(path, context)))
  const folders = groupBy(files, ({ path }) => posix.dirname(path))
  return [...folders.values()].flatMap(folder => folderEntries(folder, files))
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
  const error = problems.list.find(({ severity }) => severity === 'error')?.message.replace(/^from_fits: /, '')
  if (!entry.fits) return { path, words: wordsOf(path), error }

  const { hdus } = await context.readFits(entry.fits.file)
  const hdu = chooseHdu(hdus)
  const kind = kindOf(headerOf(hdu))
  const columns = hdus.flatMap(each => columnNames(headerOf(each)))
  const { product_type: type = '', src_name: sources = [] } = entry.values
  const [rule] = brokenPolicies(kindsOf(type, undefined), { sources })
  return {
    path,
    words: wordsOf(path),
    header: headerOf(hdu, hdus),
    kind,
    role: roleOf(path, kind, columns),
    error: error ?? (rule && `${rule}, and the header of ${path} names none.`),
    lacksSource: rule !== undefined
  }
}

function roleOf(path: string, kind: FitsKind | undefined, columns: string[]): Role | undefined {
  if (kind === 'catalogue') return kind
  if (kind === 'response') return columns.includes('SPECRESP') && !columns.includes('MATRIX') ? 'arf' : 'rmf'
  const named = kind === undefined && /(?<![a-z])(rmf|arf|rsp)(?![a-z])/i.exec(posix.basename(path))?.[1]
  if (!named) return undefined
  return named.toLowerCase() === 'arf' ? 'arf' : 'rmf'
}

function folderEntries(folder: FitsFile[], all: FitsFile[]): string[][] {
  const companions = new Map(folder.map(file => [file, companionsOf(file, folder, all)]))
  const attached = new Set([...companions.values()].flat())
  const isPlain = (file: FitsFile): boolean =>
    !file.error && !file.role && !attached.has(file) && !adviceFor(file) && companions.get(file)?.length === 0

  // A companion that a spectrum names needs no entry, even if that spectrum is in another folder.
  const isNamedCompanion = (file: FitsFile): boolean =>
    file.role !== undefined && all.some(owner => namedBy(owner, all).includes(file))
  const needsEntry = (file: FitsFile): boolean => !attached.has(file) && !isNamedCompanion(file)
  const patterns = groupBy(folder, ({ path }) => path.replace(new RegExp(`[^/]*?(?=${FITS_ENDING.source})`, 'i'), '*'))
  return [...patterns].flatMap(([pattern, files]) => {
    if (files.every(isPlain)) return [listItem([keyLine('from_fits', pattern)])]
    return files.filter(needsEntry).map(file => fileEntry(file, companions.get(file) ?? []))
  })
}

function fileEntry(file: FitsFile, companions: FitsFile[]): string[] {
  const { path, role, error, lacksSource } = file
  if (role) {
    const noun = role === 'catalogue' ? role : 'response'
    return [`# ${path} is a ${noun}, not a product. Add it to the fits_file_path of its ${COMPANIONS[role].owner}.`]
  }
  const paths = companions.map(({ path }) => path)
  const entry = listItem([
    keyLine('from_fits', path),
    ...(paths.length > 0 ? [keyLine('fits_file_path', paths)] : []),
    ...(lacksSource ? ['src_name: # write it here'] : []),
    ...commentedOut([adviceFor(file) ?? []].flat())
  ])
  return error ? commentedOut([error, ...entry]) : entry
}

function adviceFor({ kind, header }: FitsFile): string | undefined {
  const isDrawn = kind === 'image' || kind === 'lightcurve' || kind === 'spectrum'
  return header && !isDrawn ? 'gallery_image_path: plot.png # since no picture can be drawn from this file' : undefined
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

/** The files that a spectrum's header names. They may have been moved beside it, or gzipped. */
function namedBy(owner: FitsFile, all: FitsFile[]): FitsFile[] {
  if (owner.kind !== 'spectrum' || !owner.header) return []
  return companionsNamedIn(owner.header).flatMap(name => {
    const withoutGz = (path: string): string => path.replace(/\.gz$/, '')
    const places = [name, posix.basename(name)].map(path => withoutGz(posix.join(posix.dirname(owner.path), path)))
    return all.find(file => file !== owner && file.header && places.includes(withoutGz(file.path))) ?? []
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
