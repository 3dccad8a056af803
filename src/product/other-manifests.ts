// Detects id collisions between manifests. The manifests of a repository share its default namespace, or a namespace
// that was copied from one to another, so two of them can give the same id to different products.

import { dirname, join, posix, resolve } from 'node:path'
import { LIMITS } from '../common/limits.js'
import { groupBy } from '../common/maps.js'
import { type ProblemList, Problems } from '../common/problems.js'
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

/** This manifest's products whose ids another manifest also uses, or may use. */
interface Collisions {
  /**
   * `from_fits` named these products after their files, and the other manifest gives the same names to different files
   * in the checkout.
   */
  certain: Identified[]
  suspected: Identified[]
}

export function checkOtherManifests(
  manifest: Manifest,
  products: Identified[],
  workspace: Workspace,
  defaultNamespace: string | undefined
): ProblemList {
  const problems = new Problems()
  const atRisk = products.filter(({ namespace, entry }) => namespace && (!entry.namespace || isNamedAfterFile(entry)))
  if (atRisk.length === 0 || !defaultNamespace) return problems
  // Use a copy of the workspace, so that problems with the paths in other manifests are not reported by this run.
  const files = workspace.copy()
  const writtenNames = new Map(manifest.items.map(item => [item.at, writtenName(item)]))

  for (const { file, items } of readOtherManifests(manifest, files)) {
    const collisions: Collisions = { certain: [], suspected: [] }
    for (const [namespace, theirs] of groupBy(items, item => item.namespace ?? defaultNamespace)) {
      const ours = atRisk.filter(each => each.namespace === namespace)
      if (ours.length === 0) continue
      const matches = matcherOfFiles(theirs, files)
      // An explicit namespace shows that the manifests are meant to share ids, so it rules out a suspected collision.
      const withDefaultNamespace = theirs.filter(item => !item.namespace)
      const mayMatch = matcherOfFiles(withDefaultNamespace, files)
      const names = new Set(withDefaultNamespace.flatMap(item => writtenName(item) ?? []))
      for (const product of ours) {
        const { entry, name } = product
        const path = join(dirname(file.path), name)
        const find = (): DiskFile | undefined => files.file(files.locate(path))
        const theirFile = isNamedAfterFile(entry) && matches(path) ? new Problems().attempt(find) : undefined
        const sharesName = names.has(name.normalize('NFC')) || names.has(writtenNames.get(entry.at) ?? '')
        if (theirFile && theirFile.realPath !== entry.fits?.file.realPath) collisions.certain.push(product)
        else if (!theirFile && !entry.namespace && (mayMatch(path) || sharesName)) collisions.suspected.push(product)
      }
    }
    report(collisions, [manifest.path, file.path], workspace, problems)
  }
  return problems
}

function report({ certain, suspected }: Collisions, paths: string[], workspace: Workspace, problems: Problems): void {
  const affected = certain.length > 0 ? certain : suspected
  const [first] = affected
  if (!first) return
  const both = paths.map(path => workspace.label(path)).join(' and ')
  const names = affected.map(({ name }) => name)
  const folder = paths.map(path => relativePosix(workspace.root, dirname(path))).find(Boolean)
  const fix =
    `Write a namespace of its own at the top of one manifest, as in "namespace: ${first.namespace}/${folder}". ` +
    'Its products then get new ids, so choose the manifest that has not been published yet. ' +
    'If both have been published, also publish the other manifest once without skip-unchanged.'
  if (certain.length > 0) {
    problems.error(
      `${both} give the same id to different files, so each would overwrite the other's product: ` +
        `${listSome(names, 5)}. ${fix}`,
      first.entry.at
    )
  } else {
    problems.warning(
      `${both} may give the same id to different products, and overwrite each other: ${listSome(names, 5)}. ${fix} ` +
        `If both are meant to update the same products, write "namespace: ${first.namespace}".`,
      first.entry.at
    )
  }
}

/** The other manifests in the checkout, each with only the items whose ids are derived from a name. */
function readOtherManifests(own: Manifest, workspace: Workspace): { file: DiskFile; items: ProductItem[] }[] {
  const ownFiles = new Set(own.items.map(({ at }) => at.file))
  const ownPath = workspace.file(own.path)?.realPath ?? ''
  const others = findManifests(own.path, workspace).map(file => ({ file, ...readItems(file, workspace) }))
  // An included file does not count as a separate manifest. The exception is a file whose parent also includes this
  // run's manifest: this manifest is being run on its own, so that file may be too.
  const parts = new Set(others.flatMap(({ included }) => (included.includes(ownPath) ? [] : included)))
  const isOtherNamed = ({ at, pairs }: ProductItem): boolean =>
    !ownFiles.has(at.file) && !valueOf(pairs, 'product_id') && !valueOf(pairs, 'id_params')
  return others
    .filter(({ file }) => !parts.has(file.realPath) && dirname(file.path) !== dirname(own.path))
    .map(({ file, items }) => ({ file, items: items.filter(isOtherNamed) }))
}

/** The YAML files of the checkout that may be manifests. */
function findManifests(ownPath: string, workspace: Workspace): DiskFile[] {
  const ignore = new Problems()
  const top = findCheckout(dirname(ownPath), workspace.root)
  const endings = ['*.yml', '*.yaml', `*${posix.basename(workspace.label(ownPath))}`]
  const listed = top && git(top, 'ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...endings)
  const found =
    top && listed !== undefined
      ? listed.split('\0').flatMap(path => ignore.attempt(() => workspace.file(join(top, path))) ?? [])
      : (ignore.attempt(() => workspace.find(join(workspace.root, '**/*.{yml,yaml}'))) ?? [])
  // Zero bytes are removed so that the search also works in UTF-16 files.
  const mayBeManifest = (file: DiskFile): boolean =>
    file.size <= LIMITS.manifestBytes && /products|include/i.test(readWhole(file).toString().replaceAll('\0', ''))
  return found.filter(file => file.path !== ownPath && ignore.attempt(() => mayBeManifest(file)))
}

/** The name with any `${…}` left unexpanded, so two manifests with the same template count as using the same name. */
function writtenName({ pairs }: ProductItem): string | undefined {
  const node = valueOf(pairs, 'name')?.value
  return node?.kind === 'scalar' ? node.text.normalize('NFC') : undefined
}

/**
 * Returns a function that tests whether the `from_fits` of these items would name a product after the file at a given
 * path. If a glob's files do not exist yet, any path that matches the glob counts.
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
