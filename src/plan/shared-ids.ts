// The manifests of a repository share its default namespace, so two of them can give one id to different products. The
// evidence is a product on the gallery that this manifest's receipt does not account for. The checkout only names the
// other manifest, and is not searched without that evidence.

import { dirname, join, resolve } from 'node:path'
import { groupBy } from '../common/maps.js'
import { type ProblemList, Problems } from '../common/problems.js'
import { splitSelector } from '../manifest/from-fits.js'
import { PRODUCT_KEYS } from '../manifest/keys.js'
import { hasDefaultName } from '../manifest/load.js'
import { readOtherManifests } from '../manifest/other-manifests.js'
import { type ProductItem, valueOf } from '../manifest/products.js'
import type { Collection } from '../product/collect.js'
import { isNamedAfterFile } from '../product/id.js'
import type { Inspector } from '../product/inspect.js'
import type { Product } from '../product/product.js'
import type { Records } from '../receipt/records.js'
import type { DiskFile } from '../workspace/content.js'
import { tryOrUndefined } from '../workspace/disk.js'
import { expandFolderBraces, pathMatcher } from '../workspace/pattern.js'
import { relativePosix, type Workspace } from '../workspace/workspace.js'
import type { ProductFindings } from './findings.js'

/** Returns the findings, with a problem added to each product whose id another manifest also uses, or may use. */
export async function checkSharedIds(
  findings: ProductFindings[],
  { manifest, workspace: ownWorkspace, defaultNamespace }: Collection,
  records: Records,
  inspector: Inspector
): Promise<ProductFindings[]> {
  const suspects = findings.filter(found => isUnaccountedFor(found, records))
  if (suspects.length === 0) return findings
  // In a copy of the workspace, problems with the paths in other manifests are not reported by this run.
  const workspace = ownWorkspace.copy()
  const ownNames = new Map(manifest.items.map(item => [item.at, writtenName(item)]))
  const conflicts = new Map<Product, ProblemList>()

  for (const { file, items } of readOtherManifests(manifest, workspace)) {
    const paths = [manifest.path, file.path]
    for (const [namespace, theirs] of groupBy(items, item => item.namespace ?? defaultNamespace ?? '')) {
      const ours = suspects.filter(({ product }) => product.namespace === namespace)
      if (ours.length === 0) continue
      const namesAfter = matcherOfFiles(theirs, workspace)
      // A written namespace shows that the manifests are meant to share ids, so it ends the warning.
      const withDefault = theirs.filter(item => !item.namespace)
      const mayNameAfter = matcherOfFiles(withDefault, workspace)
      const names = new Set(withDefault.flatMap(item => writtenName(item) ?? []))
      for (const found of ours) {
        const { product } = found
        const { entry, name } = product
        const path = join(dirname(file.path), name)
        const theirFile = namesAfter(path) ? tryOrUndefined(() => workspace.file(workspace.locate(path))) : undefined
        const isSame = await hasSameData(found, theirFile, inspector)
        const sharesName = names.has(name.normalize('NFC')) || names.has(ownNames.get(entry.at) ?? '')
        const mayDiffer = isSame === undefined && !entry.namespace && (mayNameAfter(path) || sharesName)
        if ((isSame === false || mayDiffer) && !conflicts.get(product)?.failed) {
          conflicts.set(product, report(product, isSame === false, paths, workspace))
        }
      }
    }
  }
  return findings.map(found => {
    const conflict = conflicts.get(found.product)
    return conflict ? { ...found, problems: new Problems(found.problems, conflict) } : found
  })
}

/** Whether the gallery has a product under an id made from a name, which the receipt lacks or has with another title. */
function isUnaccountedFor({ product, listing }: ProductFindings, records: Records): boolean {
  if (!product.namespace || !listing?.rows.length) return false
  const record = records.find('product', product.id)
  const row = listing.rows.find(({ nid }) => nid === record?.nid)
  return !row || (record?.fields.product_title ?? row.title).trim() !== row.title.trim()
}

/** Undefined unless both products are named after their FITS files, and both files can be read. */
async function hasSameData(
  { product: { entry }, listing }: ProductFindings,
  theirFile: DiskFile | undefined,
  inspector: Inspector
): Promise<boolean | undefined> {
  if (!theirFile || !entry.fits || !isNamedAfterFile(entry)) return undefined
  // The job of each manifest may write its own file to one path. Another title on the gallery is the sign of that.
  const title = entry.values.product_title
  if (theirFile.realPath === entry.fits.file.realPath && title && title !== listing?.rows[0]?.title) return undefined
  const hashOf = (file: DiskFile): Promise<string> => inspector.readFits(file).then(() => inspector.hash(file))
  return Promise.all([hashOf(entry.fits.file), hashOf(theirFile)]).then(
    ([own, other]) => own === other,
    () => undefined
  )
}

/** @param paths this manifest, and the other manifest */
function report({ entry, namespace }: Product, isCertain: boolean, paths: string[], workspace: Workspace): ProblemList {
  const problems = new Problems()
  const both = paths.map(path => workspace.label(path)).join(' and ')
  const suffix = paths
    .map(path => relativePosix(workspace.root, path))
    .map(path => path.replace(hasDefaultName(path) ? /\/?[^/]*$/ : /\.\w+$/, ''))
    .find(Boolean)
  const fix =
    `Write a namespace of its own at the top of one manifest, as in "namespace: ${namespace}/${suffix ?? '2'}". ` +
    'Its products then get new ids, so choose the manifest that has not been published yet. ' +
    'If both have been published, also publish the other manifest once without skip-unchanged.'
  const claim = isCertain ? 'give the same id to different files' : 'may give the same id to different products'
  const message = `${both} ${claim}, and the gallery has a product with that id. ${fix}`
  const ifMeant = `If both are meant to update the same products, write "namespace: ${namespace}".`
  if (isCertain) problems.error(message, entry.at)
  else problems.warning(`${message} ${ifMeant}`, entry.at)
  return problems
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
  const paths = items.flatMap(({ pairs }) => {
    const pair = valueOf(pairs, 'name') ? undefined : valueOf(pairs, 'from_fits')
    const written = (pair && tryOrUndefined(() => PRODUCT_KEYS.from_fits.read(pair.value))) ?? []
    return written
      .flatMap(each => expandFolderBraces(splitSelector(each).glob))
      .flatMap(glob => {
        const found = tryOrUndefined(() => workspace.find(glob, pair?.at))
        return found?.map(({ path }) => path) ?? resolve(workspace.folderOf(pair?.at), glob)
      })
  })
  const matches = pathMatcher(paths.map(path => relativePosix(workspace.root, path)))
  return path => matches(relativePosix(workspace.root, path))
}
