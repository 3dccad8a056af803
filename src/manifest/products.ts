import { dirname } from 'node:path'
import { chooseHdu } from '../fits/choose.js'
import type { Hdu } from '../fits/hdu.js'
import { codeDigests } from '../notebook/cell.js'
import { readNotebook } from '../notebook/notebook.js'
import { type Location, type ProblemList, Problems } from '../problems.js'
import type { Secret } from '../secret.js'
import type { DiskFile } from '../workspace/content.js'
import { relativePosix, type Workspace } from '../workspace/workspace.js'
import { type ProductEntry, readEntry } from './entry.js'
import { aboutFile, fillFromHeader, findFits, type FitsHeaders } from './from-fits.js'
import { PRODUCT_KEYS, type ProductKey } from './keys.js'
import { referencedIn, type Scope } from './references.js'
import { isNull, type Pair } from './tree.js'

export type ProductPairs = ReadonlyMap<ProductKey, Pair>

export interface ProductContext {
  workspace: Workspace
  secret: Secret
  readFits: (file: DiskFile) => Promise<{ hdus: Hdu[] }>
  /** The absolute path of the top manifest. */
  manifestPath: string
}

/** An item under `products`, with its defaults. */
export interface ProductItem {
  at: Location
  pairs: ProductPairs
  namespace?: string
  problems: ProblemList
}

const IDENTITY_KEYS: ProductKey[] = ['name', 'product_id', 'id_params']

/** One item gives one product, or one for each executed notebook and each FITS file that it matches. */
export function readProducts(written: ProductItem, context: ProductContext): Promise<ProductEntry>[] {
  const item = { ...written, pairs: trimDeletion(written.pairs) }
  const executed = valueOf(item.pairs, 'executed_notebook')
  if (!executed) return withFits(item, undefined, context)

  const problems = new Problems(item.problems)
  const find = (): DiskFile[] =>
    PRODUCT_KEYS.executed_notebook.read(executed.value).flatMap(glob => context.workspace.find(glob, executed.at))
  const files = problems.attempt(find, executed.at, 'executed_notebook')
  if (!files) return withFits({ ...item, problems }, 'unusable', context)
  return [...new Set(files)].flatMap(file => {
    const problems = new Problems(item.problems)
    const notebook = problems.attempt(() => readNotebook(file), executed.at, 'executed_notebook')
    if (notebook?.failure) problems.error(`executed_notebook: ${notebook.failure}`, executed.at)
    return withFits({ ...item, problems }, notebook ? file : 'unusable', context)
  })
}

function withFits(
  item: ProductItem,
  notebookFile: DiskFile | 'unusable' | undefined,
  context: ProductContext
): Promise<ProductEntry>[] {
  const read = (from: ProductItem, fits?: Scope['fits']): ProductEntry => {
    const notebook = typeof notebookFile === 'object' ? readNotebook(notebookFile) : notebookFile
    const entry = readEntry(PRODUCT_KEYS, { ...from, scope: { notebook, fits } }, context.secret)
    const executed =
      typeof notebook === 'object'
        ? { file: notebookFile as DiskFile, failed: notebook.failure !== undefined, code: codeDigests(notebook.cells) }
        : undefined
    return { ...entry, namespace: item.namespace, executed }
  }
  const pair = valueOf(item.pairs, 'from_fits')
  if (!pair) return [Promise.resolve(read(item))]

  // This key is read first and alone, since the others may refer to the header of its file.
  const { at } = pair
  const alone = read({ ...item, pairs: new Map([['from_fits', pair]]) })
  const problems = new Problems(alone.problems)
  const globs = alone.values.from_fits ?? []
  const matches = globs.flatMap(
    glob => problems.attempt(() => findFits(glob, at, context.workspace), at, 'from_fits') ?? []
  )
  const rest = { ...item, problems, pairs: new Map([...item.pairs].filter(([key]) => key !== 'from_fits')) }
  if (matches.length === 0) return [Promise.resolve(read(rest, 'unusable'))]

  return matches.map(async match => {
    const { file, selector } = match
    const named = { ...rest, pairs: withName(rest.pairs, relativePosix(dirname(context.manifestPath), file.path), at) }
    let headers: FitsHeaders
    try {
      const { hdus } = await context.readFits(file)
      headers = { file, hdus, hdu: aboutFile(file, () => chooseHdu(hdus, selector)) }
    } catch (error) {
      const withError = new Problems(problems)
      withError.record(error, at, 'from_fits')
      return read({ ...named, problems: withError }, 'unusable')
    }
    const { pairs, ...filling } = fillFromHeader(named.pairs, headers, at)
    const entry = read({ ...named, pairs }, headers)
    return { ...entry, where: { ...entry.where, from_fits: at }, fits: { ...filling, ...match, at } }
  })
}

/** An entry that names one FITS file takes the place of the same product from a pattern, so that it can differ. */
export function withoutOverridden(entries: ProductEntry[]): ProductEntry[] {
  const keyOf = ({ fits, namespace, values }: ProductEntry): string | undefined =>
    fits && values.name && JSON.stringify([fits.file.path, namespace, values.name])
  const named = new Set(entries.filter(({ fits }) => !fits?.isMatch).flatMap(entry => keyOf(entry) ?? []))
  return entries.filter(entry => !entry.fits?.isMatch || !named.has(keyOf(entry) ?? ''))
}

function withName(pairs: ProductPairs, text: string, at: Location): ProductPairs {
  if (IDENTITY_KEYS.some(key => valueOf(pairs, key))) return pairs
  return new Map(pairs).set('name', { key: 'name', at, value: { kind: 'scalar', text, plain: false, at } })
}

/** A product to delete needs only its name or id. Its files are often gone, so they are read only if those come from them. */
function trimDeletion(pairs: ProductPairs): ProductPairs {
  const deletion = pairs.get('delete')
  if (!deletion || !new Problems().attempt(() => PRODUCT_KEYS.delete.read(deletion.value))) return pairs
  const identity = IDENTITY_KEYS.flatMap(key => valueOf(pairs, key) ?? [])
  const needed = identity.length > 0 ? identity.flatMap(({ value }) => referencedIn(value)) : ['fits']
  const kept = [
    ...IDENTITY_KEYS,
    'delete',
    needed.includes('notebook') && 'executed_notebook',
    needed.includes('fits') && 'from_fits'
  ]
  return new Map([...pairs].filter(([key]) => kept.includes(key)))
}

function valueOf(pairs: ProductPairs, key: ProductKey): Pair | undefined {
  const pair = pairs.get(key)
  return pair && !isNull(pair.value) ? pair : undefined
}
