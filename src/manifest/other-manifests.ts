// Finds and reads the repository's other manifests. Their errors are ignored, because they are not this run's concern.

import { dirname, join, posix } from 'node:path'
import { MiB } from '../common/limits.js'
import { type DiskFile, readWhole } from '../workspace/content.js'
import { tryOrUndefined } from '../workspace/disk.js'
import { filesOf, findCheckout } from '../workspace/git.js'
import { FOR_TESTS, IN_HIDDEN_FOLDER, TOOL_FILES } from '../workspace/skipped-paths.js'
import type { Workspace } from '../workspace/workspace.js'
import { hasDefaultName, type Manifest, readItems } from './load.js'
import { isSet, type ProductItem, valueOf } from './products.js'

/** The limit for all the files that are read. Any YAML file may be a manifest, and parsing takes much memory. */
const MAX_BYTES = 4 * MiB

export interface OtherManifest {
  file: DiskFile
  /** Only the items that publish a product under an id that is made from a name. */
  items: ProductItem[]
}

export function readOtherManifests(own: Manifest, workspace: Workspace): OtherManifest[] {
  let bytesLeft = MAX_BYTES
  const allowed = new Set<DiskFile>()
  const mayRead = (file: DiskFile): boolean => {
    if (!allowed.has(file) && file.size <= bytesLeft) {
      bytesLeft -= file.size
      allowed.add(file)
    }
    return allowed.has(file)
  }
  // Searching is much cheaper than parsing. Zero bytes are removed so that the search also works in UTF-16.
  const mayBeManifest = (file: DiskFile): boolean =>
    /products|include/i.test(readWhole(file).toString().replaceAll('\0', ''))
  const others = findCandidates(own.path, workspace).flatMap(file =>
    mayRead(file) && tryOrUndefined(() => mayBeManifest(file)) ? { file, ...readItems(file, workspace, mayRead) } : []
  )

  // An included file does not count as a separate manifest. The exception is a file whose parent also includes this
  // run's manifest: this manifest is being run on its own, so that file may be too.
  const ownPath = workspace.file(own.path)?.realPath ?? ''
  const parts = new Set(others.flatMap(({ included }) => (included.includes(ownPath) ? [] : included)))
  const ownFiles = new Set(own.items.map(({ at }) => at.file))
  return others
    .filter(({ file }) => file.realPath !== ownPath && !parts.has(file.realPath))
    .map(({ file, items }) => ({ file, items: items.filter(item => !ownFiles.has(item.at.file) && postsByName(item)) }))
}

/** An item with an unknown key cannot be published, and probably belongs to another tool. */
function postsByName({ pairs, problems }: ProductItem): boolean {
  const isPosted = !problems.failed && !isSet(pairs, 'delete') && !isSet(pairs, 'draft')
  return isPosted && !valueOf(pairs, 'product_id') && !valueOf(pairs, 'id_params')
}

/** The committed files that may be manifests. The likeliest and the smallest come first, to be within the limit. */
function findCandidates(ownPath: string, workspace: Workspace): DiskFile[] {
  const top = findCheckout(dirname(ownPath), workspace.root)
  if (!top) return []
  const ownName = posix.basename(workspace.label(ownPath))
  const rank = ({ label, size }: DiskFile): number => (hasDefaultName(label) ? 0 : size)
  return [...(filesOf(top, 'HEAD') ?? [])]
    .filter(path => /\.ya?ml$/.test(path) || path.endsWith(ownName))
    .filter(path => ![TOOL_FILES, IN_HIDDEN_FOLDER, FOR_TESTS].some(skipped => skipped.test(path)))
    .flatMap(path => tryOrUndefined(() => workspace.file(join(top, path))) ?? [])
    .filter(({ path }) => path !== ownPath)
    .sort((a, b) => rank(a) - rank(b))
}
