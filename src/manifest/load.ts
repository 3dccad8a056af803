import * as keys from './keys.js'
import { decodeText } from '../common/decode.js'
import { LIMITS } from '../common/limits.js'
import { OPTIONS } from '../common/options.js'
import { InputError, type Location, type ProblemList, Problems } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import { formatBytes, formatNumber } from '../common/text.js'
import { assertNotLfsPointer, type DiskFile, readWhole } from '../workspace/content.js'
import type { Workspace } from '../workspace/workspace.js'
import { readerOfItems } from './drafts.js'
import { type Item, type ObservationEntry, type ProductEntry, readEntry, type SourceEntry } from './entry.js'
import { parseTree } from './parse.js'
import {
  isSet,
  type ProductContext,
  type ProductItem,
  type ProductPairs,
  warnOfBackgrounds,
  withoutOverridden
} from './products.js'
import type { Spelling } from './spelling.js'
import { isNull, itemsOf, type Node } from './tree.js'
import { path, text } from './values.js'

export interface Manifest {
  /** The absolute path of the top manifest. */
  path: string
  /** Without the drafts. */
  products: ProductEntry[]
  /** One for each product that a draft would give. Unless `readsDrafts` is set, they have no values. */
  drafts: ProductEntry[]
  observations: ObservationEntry[]
  sources: SourceEntry[]
  /** The items under `products`, as they are written. */
  items: ProductItem[]
  /** The problems that belong to no single entry. */
  problems: ProblemList
}

interface Inherited {
  namespace?: string
  defaults: ProductPairs
  /** The chain of includes that led to this file, starting with the top manifest. */
  chain: DiskFile[]
}

/** Reads a manifest and all the files that it includes. */
export async function loadManifest(name: string, context: Omit<ProductContext, 'manifestPath'>): Promise<Manifest> {
  const { workspace, secret } = context
  const loader = new Loader(workspace, secret)
  const { observations, sources, items, problems } = loader
  const file = problems.attempt(() => findManifest(name, workspace), undefined, 'manifest')
  const path = file?.path ?? workspace.root
  if (file) loader.load(file, { defaults: new Map(), chain: [] })
  if (file && !problems.failed && items.length + observations.length + sources.length === 0) {
    problems.warning('The manifest lists no products, so there is nothing to publish.', { file: file.label, line: 1 })
  }

  const read = problems.attempt(() => readAllProducts(loader, { ...context, manifestPath: path }))
  if (!read) return { path, products: [], drafts: [], observations: [], sources: [], items: [], problems }
  const entries = await Promise.all(read)
  const products = withoutOverridden(entries.filter(({ values }) => !values.draft))
  warnOfBackgrounds(entries, products, problems)
  const drafts = entries.filter(({ values }) => values.draft)
  return { path, products, drafts, observations, sources, items, problems }
}

/** Throws if the manifest is over the limit of entries. Drafts do not count. */
function readAllProducts({ items, sources, observations }: Loader, context: ProductContext): Promise<ProductEntry>[] {
  let room: number = LIMITS.products
  const count = ({ at }: { at: Location }): void => {
    if (--room >= 0) return
    throw new InputError(`One run takes at most ${formatNumber(LIMITS.products)} products. Split the manifest.`, at)
  }
  const read = readerOfItems(items, context)
  for (const entry of [...sources, ...observations]) count(entry)
  return items.flatMap(item => {
    const entries = read(item)
    if (!isSet(item.pairs, 'draft')) entries.forEach(() => count(item))
    return entries
  })
}

/**
 * Reads a file that may be another manifest, and returns its product items and the real paths of the files that it
 * includes. No notebooks or FITS files are read, and errors are ignored.
 * @param mayRead is asked before each file is read
 */
export function readItems(
  file: DiskFile,
  workspace: Workspace,
  mayRead: (file: DiskFile) => boolean
): { items: ProductItem[]; included: string[] } {
  const loader = new Loader(workspace, new Secret(), mayRead)
  const root = loader.parse(file)
  if (root && isManifest(root, file)) loader.load(file, { defaults: new Map(), chain: [] }, root)
  return { items: loader.items, included: [...loader.loaded].slice(1) }
}

/**
 * A manifest has no unknown top-level key. Many tools have a key `include`, so with that key alone, the file must have
 * the default name or include only YAML files.
 */
function isManifest(root: Node, { label }: DiskFile): boolean {
  const problems = new Problems()
  const top = keys.MANIFEST_SPELLING.read(withoutExtensionKeys(root), 'The manifest', problems)
  const includesYaml = itemsOf(top.get('include')?.value).every(
    node => node.kind === 'scalar' && /\.ya?ml$/.test(node.text)
  )
  return !problems.failed && (top.size > 1 || includesYaml || hasDefaultName(label))
}

export function hasDefaultName(path: string): boolean {
  return /(^|\/)gallery\.ya?ml$/.test(path)
}

function findManifest(name: string, workspace: Workspace): DiskFile {
  const spellings = name === OPTIONS.manifest.default ? [name, 'gallery.yaml'] : [name]
  const existing = spellings.filter(spelling => workspace.file(workspace.locate(spelling)))
  if (existing.length > 1) throw new InputError('both gallery.yml and gallery.yaml exist. Remove one of them.')
  const files = workspace.find(existing[0] ?? name.replaceAll('\\', '/'))
  if (files.length > 1) throw new InputError(`${name} matches several files. Name one, and let it include the others.`)
  return files[0] as DiskFile
}

class Loader {
  readonly observations: ObservationEntry[] = []
  readonly sources: SourceEntry[] = []
  readonly items: ProductItem[] = []
  readonly loaded = new Set<string>()
  readonly problems = new Problems()

  constructor(
    private readonly workspace: Workspace,
    private readonly secret: Secret,
    private readonly mayRead: (file: DiskFile) => boolean = () => true
  ) {}

  load(file: DiskFile, outer: Inherited, root = this.parse(file)): void {
    this.loaded.add(file.realPath)
    if (!root) return
    if (outer.chain.length > 0 && !isWholeManifest(root)) {
      for (const node of itemsOf(root)) this.addProducts(node, outer)
      return
    }
    const top = keys.MANIFEST_SPELLING.read(withoutExtensionKeys(root), 'The manifest', this.problems)
    const written = top.get('namespace')
    const namespace =
      written && !isNull(written.value)
        ? this.problems.attempt(() => text.read(written.value), written.at, 'namespace')
        : outer.namespace
    const defaults = keys.PRODUCT_SPELLING.read(top.get('defaults')?.value, 'defaults', this.problems)
    const inherited = { namespace, defaults: override(outer.defaults, defaults), chain: [...outer.chain, file] }
    for (const node of itemsOf(top.get('sources')?.value)) {
      this.sources.push(readEntry(keys.SOURCE_KEYS, toItem(node, keys.SOURCE_SPELLING, 'A source'), this.secret))
    }
    for (const node of itemsOf(top.get('observations')?.value)) {
      const item = toItem(node, keys.OBSERVATION_SPELLING, 'An observation')
      this.observations.push(readEntry(keys.OBSERVATION_KEYS, item, this.secret))
    }
    for (const node of itemsOf(top.get('products')?.value)) this.addProducts(node, inherited)
    for (const node of itemsOf(top.get('include')?.value)) this.include(node, inherited)
  }

  /** Undefined if the file has an error, or may not be read. */
  parse(file: DiskFile): Node | undefined {
    if (!this.mayRead(file)) return undefined
    return this.problems.attempt(() => parseManifest(file, this.problems), { file: file.label, line: 1 })
  }

  private include(node: Node, inherited: Inherited): void {
    const files = this.problems.attempt(() => this.workspace.find(path.read(node), node.at), node.at, 'include')
    for (const file of files ?? []) {
      const chain = [...inherited.chain, file].map(({ label }) => label).join(' → ')
      if (inherited.chain.some(({ realPath }) => realPath === file.realPath)) {
        this.problems.error(`include: these files form a cycle: ${chain}. Remove one of the includes.`, node.at)
      } else if (inherited.chain.length >= LIMITS.manifestDepth) {
        this.problems.error(
          `include: files nest deeper than the limit of ${LIMITS.manifestDepth}. Flatten them.`,
          node.at
        )
      } else if (!this.loaded.has(file.realPath)) this.load(file, inherited)
    }
  }

  private addProducts(node: Node, { namespace, defaults }: Inherited): void {
    const item = toItem(node, keys.PRODUCT_SPELLING, 'A product')
    this.items.push({ ...item, pairs: override(defaults, item.pairs), namespace })
  }
}

function toItem<Name extends string>(node: Node, spelling: Spelling<Name>, subject: string): Item<Name> {
  const problems = new Problems()
  return { at: node.at, pairs: spelling.read(node, subject, problems), problems }
}

function parseManifest(file: DiskFile, problems: Problems): Node {
  if (file.size > LIMITS.manifestBytes) {
    throw new InputError(
      `The manifest is over the limit of ${formatBytes(LIMITS.manifestBytes)}. Split it with include.`
    )
  }
  const bytes = readWhole(file)
  assertNotLfsPointer(bytes, file.label)
  const root = parseTree(decodeText(bytes, file.label), file.label, problems)
  if (!root) throw new InputError('The manifest is empty. List what to publish under "products:".')
  return root
}

function override(defaults: ProductPairs, own: ProductPairs): ProductPairs {
  const pairs = new Map(defaults)
  for (const group of keys.ALTERNATIVES) {
    const chosen = group.some(name => itemsOf(own.get(name)?.value).length > 0)
    if (chosen) for (const name of group) pairs.delete(name)
  }
  for (const [name, pair] of own) pairs.set(name, pair)
  return pairs
}

function isWholeManifest(root: Node): boolean {
  return root.kind === 'mapping' && root.pairs.some(({ key }) => keys.MANIFEST_SPELLING.canonical(key))
}

/** As in Compose files, a top-level key that starts with `x-` is a place to define anchors. */
function withoutExtensionKeys(root: Node): Node {
  return root.kind === 'mapping' ? { ...root, pairs: root.pairs.filter(({ key }) => !/^x-/i.test(key)) } : root
}
