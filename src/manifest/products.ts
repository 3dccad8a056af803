import { dirname } from 'node:path'
import { groupBy } from '../common/maps.js'
import { InputError, type Location, messageOf, Problems } from '../common/problems.js'
import type { Secret } from '../common/secret.js'
import { listSome } from '../common/text.js'
import { chooseHdu, namingHdu, sourceNames } from '../fits/choose.js'
import { fileNamedIn, placesOf } from '../fits/companions.js'
import type { FitsFile } from '../fits/data.js'
import { describeWithTimes } from '../fits/describe.js'
import { headerOf } from '../fits/hdu.js'
import { codeDigests } from '../notebook/cell.js'
import { readNotebook, requireIntactText } from '../notebook/notebook.js'
import { commandsToRun } from '../notebook/run-commands.js'
import type { DiskFile } from '../workspace/content.js'
import { tryOrUndefined } from '../workspace/disk.js'
import { isPattern } from '../workspace/pattern.js'
import { relativePosix, type Workspace } from '../workspace/workspace.js'
import { type Item, type ProductEntry, readEntry } from './entry.js'
import { withFileLabel, fillFromHeader, findFits, type FitsMatch } from './from-fits.js'
import { IDENTITY_KEYS, PRODUCT_KEYS, type ProductKey } from './keys.js'
import { referencedIn, type Scope } from './references.js'
import { isNull, type Pair } from './tree.js'

export type ProductPairs = ReadonlyMap<ProductKey, Pair>

export interface ProductContext {
  workspace: Workspace
  secret: Secret
  readFits: (file: DiskFile) => Promise<FitsFile>
  /** The absolute path of the top manifest. */
  manifestPath: string
  /** Whether the files of drafts are read. Only a preview page needs them. */
  readsDrafts?: boolean
  /** The paths of the files that the patterns of `from_fits` leave out. */
  takenFromPatterns?: ReadonlySet<string>
}

/** An item under `products`, with its defaults. */
export interface ProductItem extends Item<ProductKey> {
  namespace?: string
}

/** Reads an item's keys into a product. `${…}` references in the values can use the item's notebook and `fits`. */
type ItemReader = (item: ProductItem, fits?: Scope['fits']) => ProductEntry

/**
 * Expands an item into its products: a single product, or one for each executed notebook and each FITS file that the
 * item matches.
 */
export function readProducts(written: ProductItem, context: ProductContext): Promise<ProductEntry>[] {
  const item = trimDeletion(written)
  const executed = valueOf(item.pairs, 'executed_notebook')
  if (!executed) return forEachFits(item, readerWith(undefined, context), context)

  const problems = new Problems(item.problems)
  const find = (): DiskFile[] =>
    PRODUCT_KEYS.executed_notebook.read(executed.value).flatMap(path => findExecuted(path, item, context.workspace))
  const files = problems.attempt(find, executed.at, 'executed_notebook')
  if (!files) return forEachFits({ ...item, problems }, readerWith('unusable', context), context)
  return [...new Set(files)].flatMap(file => {
    const problems = new Problems(item.problems)
    const notebook = problems.attempt(() => requireIntactText(readNotebook(file)), executed.at, 'executed_notebook')
    if (notebook?.failure) problems.error(`executed_notebook: ${notebook.failure}`, executed.at)
    const read = notebook ? notebookReader(file, context) : readerWith('unusable', context)
    return forEachFits({ ...item, problems }, read, context)
  })
}

/** If the executed copy of a single notebook is missing, the error gives the commands that make it. */
function findExecuted(executed: string, { pairs }: ProductItem, workspace: Workspace): DiskFile[] {
  const [at, notebook] = [pairs.get('executed_notebook')?.at, valueOf(pairs, 'notebook')]
  try {
    return workspace.find(executed, at)
  } catch (error) {
    const source =
      notebook && tryOrUndefined(() => workspace.locate(PRODUCT_KEYS.notebook.read(notebook.value), notebook.at))
    if (isPattern(executed) || !source?.endsWith('.ipynb') || !messageOf(error).startsWith('no file')) throw error
    const folder = workspace.folderOf(at)
    const commands = commandsToRun({ path: relativePosix(folder, source), executed }).join(' && ')
    const where = workspace.label(folder) === '.' ? '' : ` in ${workspace.label(folder)}/`
    throw new InputError(
      `${messageOf(error).replace(/ Correct the path.*/, '')} To make it, run this${where}: ${commands}`
    )
  }
}

function readerWith(notebook: Scope['notebook'], { secret }: ProductContext): ItemReader {
  return (item, fits) => ({ ...readEntry(PRODUCT_KEYS, item, secret, { notebook, fits }), namespace: item.namespace })
}

/**
 * The returned reader loads the notebook again on every call, so that thousands of notebooks do not stay in memory
 * while FITS files are being read.
 */
function notebookReader(file: DiskFile, context: ProductContext): ItemReader {
  return (item, fits) => {
    const notebook = readNotebook(file)
    const executed = { file, failed: notebook.failure !== undefined, code: codeDigests(notebook.cells) }
    return { ...readerWith(notebook, context)(item, fits), executed }
  }
}

function forEachFits(item: ProductItem, read: ItemReader, context: ProductContext): Promise<ProductEntry>[] {
  const at = valueOf(item.pairs, 'from_fits')?.at
  if (!at) return [Promise.resolve(read(item))]

  // `from_fits` is read first, on its own, because the other keys may refer to the header of the file that it names.
  const globsOnly = read(withOnly(item, ['from_fits']))
  const problems = new Problems(globsOnly.problems)
  const matches = (globsOnly.values.from_fits ?? []).flatMap(
    glob => problems.attempt(() => findFits(glob, at, context.workspace), at, 'from_fits') ?? []
  )
  const rest = { ...without(item, ['from_fits']), problems }
  // Without a file, the other keys are still read, so that one run reports their errors too.
  if (matches.length === 0) return [Promise.resolve(read(rest, 'unusable'))]

  const left = matches.filter(({ file, isFromGlob }) => !isFromGlob || !context.takenFromPatterns?.has(file.path))
  return left.map(async match => {
    const name = relativePosix(dirname(context.manifestPath), match.file.path)
    const named = { ...rest, pairs: withName(rest.pairs, name, at), problems: new Problems(problems) }
    try {
      return await fromFits(named, { ...match, at }, read, context)
    } catch (error) {
      named.problems.record(error, at, 'from_fits')
      return read(named, 'unusable')
    }
  })
}

async function fromFits(
  item: ProductItem,
  match: FitsMatch & { at: Location },
  read: ItemReader,
  context: ProductContext
): Promise<ProductEntry> {
  const { file, selector, at } = match
  const fits = await context.readFits(file)
  const { hdus } = fits
  const naming = { file, hdus, hdu: withFileLabel(file, () => namingHdu(hdus, selector)) }

  // In a file of several sources, src_name chooses the HDU that holds the data.
  const sources = sourceNames(hdus).length > 1 ? read(withOnly(item, ['src_name']), naming).values.src_name : []
  const hdu = chooseHdu(hdus, selector, sources)

  // Ids must never change, so the keys that determine the id always use the naming HDU, even if the data come from a
  // different HDU.
  const identity = hdu === naming.hdu ? undefined : read(withOnly(item, IDENTITY_KEYS), naming)
  const alreadyRead = identity ? IDENTITY_KEYS : []

  const problems = new Problems((identity ?? item).problems)
  const { pairs, ...filling } = fillFromHeader(item.pairs, await describeWithTimes({ ...fits, hdu }), match, problems)
  const entry = read(without({ ...item, pairs, problems }, alreadyRead), { file, hdus, hdu })
  return {
    ...entry,
    values: { ...entry.values, ...identity?.values },
    where: { ...entry.where, ...identity?.where, from_fits: at },
    fits: { ...filling, ...match, hduIndex: hdu.index, background: fileNamedIn(headerOf(hdu, hdus), 'BACKFILE') }
  }
}

function withOnly(item: ProductItem, keys: ProductKey[]): ProductItem {
  return { ...item, pairs: new Map([...item.pairs].filter(([key]) => keys.includes(key))) }
}

function without(item: ProductItem, keys: ProductKey[]): ProductItem {
  return { ...item, pairs: new Map([...item.pairs].filter(([key]) => !keys.includes(key))) }
}

/**
 * Drops a product that a glob matched if another entry gives the exact path of the same FITS file, with the same name
 * and namespace. This lets a user set different keys for one of the files that a glob matches.
 */
export function withoutOverridden(entries: ProductEntry[]): ProductEntry[] {
  const keyOf = ({ fits, namespace, values }: ProductEntry): string | undefined =>
    fits && values.name && JSON.stringify([fits.file.path, namespace, values.name])
  const named = new Set(entries.filter(({ fits }) => !fits?.isFromGlob).flatMap(entry => keyOf(entry) ?? []))
  return entries.filter(entry => !entry.fits?.isFromGlob || !named.has(keyOf(entry) ?? ''))
}

/**
 * Warns when a pattern publishes a spectrum's background along with the spectrum. A background's header usually names
 * the source, so it would pass for the source's spectrum. An entry for backgrounds alone is deliberate.
 *
 * @param entries the `products`, together with the drafts and the matches that other entries replace
 */
export function warnOfBackgrounds(entries: ProductEntry[], products: ProductEntry[], problems: Problems): void {
  const published = new Set(products.filter(({ values }) => !values.delete).map(({ fits }) => fits))
  const allMatches = entries.flatMap(({ fits }) => (fits?.isFromGlob ? fits : []))
  for (const [at, matches] of groupBy(allMatches, match => match.at)) {
    const paths = new Set(matches.filter(match => published.has(match)).map(({ file }) => file.label))
    const found = matches.flatMap(({ file, background }) => {
      const path = background && placesOf(background, file.label).find(place => paths.has(place))
      return path && path !== file.label ? `${path} (the BACKFILE of ${file.label})` : []
    })
    if (found.length === 0) continue
    problems.warning(
      `from_fits: the pattern makes a product of a background: ${listSome(found, 5)}. ` +
        'Narrow the pattern. To publish a background on purpose, give it an entry of its own with from_fits.',
      at
    )
  }
}

function withName(pairs: ProductPairs, text: string, at: Location): ProductPairs {
  if (IDENTITY_KEYS.some(key => valueOf(pairs, key))) return pairs
  return new Map(pairs).set('name', { key: 'name', at, value: { kind: 'scalar', text, plain: false, at } })
}

/**
 * For a product with `delete: true`, keeps only the keys that identify it. Its files often no longer exist, so they are
 * read only if its name or id comes from them.
 */
function trimDeletion(item: ProductItem): ProductItem {
  if (!isSet(item.pairs, 'delete')) return item
  const identity = IDENTITY_KEYS.flatMap(key => valueOf(item.pairs, key) ?? [])
  const needed = identity.length > 0 ? identity.flatMap(({ value }) => referencedIn(value)) : ['fits']
  const fileKeys = needed.map(origin => (origin === 'notebook' ? 'executed_notebook' : 'from_fits'))
  return withOnly(item, [...IDENTITY_KEYS, 'delete', 'draft', ...fileKeys])
}

/** Whether a flag is true. An error in its value is reported when the entry is read. */
export function isSet(pairs: ProductPairs, key: 'delete' | 'draft'): boolean {
  const pair = valueOf(pairs, key)
  return pair !== undefined && new Problems().attempt(() => PRODUCT_KEYS[key].read(pair.value)) === true
}

export function valueOf(pairs: ProductPairs, key: ProductKey): Pair | undefined {
  const pair = pairs.get(key)
  return pair && !isNull(pair.value) ? pair : undefined
}
