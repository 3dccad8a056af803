// All the manifests of a repository share its default namespace, so two of them can give different products one id.

import { dirname, join, posix, resolve } from 'node:path'
import { LIMITS } from '../common/limits.js'
import { Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { splitSelector } from '../manifest/from-fits.js'
import { PRODUCT_KEYS } from '../manifest/keys.js'
import { type Manifest, readItems } from '../manifest/load.js'
import { type ProductItem, valueOf } from '../manifest/products.js'
import { type DiskFile, readWhole } from '../workspace/content.js'
import { findCheckout, git } from '../workspace/git.js'
import { expandFolderBraces, pathMatcher } from '../workspace/pattern.js'
import { relativePosix, type Workspace } from '../workspace/workspace.js'
import { type Identified, isNamedAfterFile } from './id.js'

export function checkOtherManifests(
  manifest: Manifest,
  products: Identified[],
  workspace: Workspace,
  problems: Problems
): void {
  const exposed = products.filter(({ namespace, entry }) => namespace && !entry.namespace)
  if (exposed.length === 0) return
  // What is wrong with the paths of other manifests is not this run's concern.
  const files = workspace.copy()
  const ownFiles = new Set(manifest.items.map(({ at }) => at.file))
  const writtenNames = new Map(manifest.items.map(item => [item.at, writtenName(item)]))

  for (const other of findManifests(manifest.path, files).filter(({ label }) => !ownFiles.has(label))) {
    const items = readItems(other, files).filter(item => !ownFiles.has(item.at.file) && usesDefaultNamespace(item))
    const names = new Set(items.flatMap(item => writtenName(item) ?? []))
    const matches = matcherOfFiles(items, files)
    const [certain, suspected]: [Identified[], Identified[]] = [[], []]
    for (const product of exposed) {
      const { entry, name } = product
      const path = join(dirname(other.path), name)
      if (matches(path)) {
        const theirs = isNamedAfterFile(entry) && new Problems().attempt(() => files.file(files.locate(path)))
        if (!theirs) suspected.push(product)
        else if (theirs.realPath !== entry.fits?.file.realPath) certain.push(product)
      } else if (names.has(name.normalize('NFC')) || names.has(writtenNames.get(entry.at) ?? '')) {
        suspected.push(product)
      }
    }

    const [first] = [...certain, ...suspected]
    if (!first) continue
    const both = `${workspace.label(manifest.path)} and ${other.label}`
    const nameAll = (some: Identified[]): string =>
      listSome(
        some.map(({ name }) => name),
        5
      )
    const below = [manifest, other].map(({ path }) => relativePosix(workspace.root, dirname(path))).find(Boolean)
    const fix =
      `Write a namespace of its own at the top of one manifest, as in "namespace: ${first.namespace}/${below}". ` +
      'Its products then get new ids, so choose the one that has not published yet. If both have, also publish the other ' +
      'once without skip-unchanged.'
    if (certain.length > 0) {
      problems.error(
        `${both} give one id to different files, so each would overwrite the other's product: ${nameAll(certain)}. ${fix}`,
        first.entry.at
      )
    } else {
      problems.warning(
        `${both} may give one id to different products, and overwrite each other: ${nameAll(suspected)}. ${fix} ` +
          `If both are meant to update the same products, write "namespace: ${first.namespace}".`,
        first.entry.at
      )
    }
  }
}

/** The YAML files of the checkout that may be manifests, but for those in this manifest's own folder. */
function findManifests(ownPath: string, workspace: Workspace): DiskFile[] {
  const ignore = new Problems()
  const top = findCheckout(dirname(ownPath), workspace.root)
  const endings = ['*.yml', '*.yaml', `*${posix.basename(workspace.label(ownPath))}`]
  const listed = top && git(top, 'ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...endings)
  const found =
    top && listed !== undefined
      ? listed.split('\0').flatMap(path => ignore.attempt(() => workspace.file(join(top, path))) ?? [])
      : (ignore.attempt(() => workspace.find(join(workspace.root, '**/*.{yml,yaml}'))) ?? [])
  // Zero bytes are dropped for the sake of UTF-16.
  const mayList = (file: DiskFile): boolean =>
    file.size <= LIMITS.manifestBytes && /products|include/i.test(readWhole(file).toString().replaceAll('\0', ''))
  return found.filter(file => dirname(file.path) !== dirname(ownPath) && ignore.attempt(() => mayList(file)))
}

function usesDefaultNamespace({ namespace, pairs }: ProductItem): boolean {
  return !namespace && !valueOf(pairs, 'product_id') && !valueOf(pairs, 'id_params')
}

/** Any `${…}` stays in it, so two manifests with the same template count as having one name. */
function writtenName({ pairs }: ProductItem): string | undefined {
  const node = valueOf(pairs, 'name')?.value
  return node?.kind === 'scalar' ? node.text.normalize('NFC') : undefined
}

/**
 * Gives a test of whether `from_fits` would name a product after the file at a path. Where its files have not been made
 * yet, any path that fits the pattern counts.
 */
function matcherOfFiles(items: ProductItem[], workspace: Workspace): (path: string) => boolean {
  const ignore = new Problems()
  const paths = items.flatMap(({ pairs }) => {
    const pair = valueOf(pairs, 'name') ? undefined : valueOf(pairs, 'from_fits')
    const written = (pair && ignore.attempt(() => PRODUCT_KEYS.from_fits.read(pair.value))) ?? []
    return written
      .flatMap(each => expandFolderBraces(splitSelector(each).glob))
      .flatMap(glob => {
        const found = ignore.attempt(() => workspace.find(glob, pair?.at))
        return found?.map(({ path }) => path) ?? resolve(workspace.folderOf(pair?.at), glob)
      })
  })
  const matches = pathMatcher(paths.map(path => relativePosix(workspace.root, path)))
  return path => matches(relativePosix(workspace.root, path))
}
