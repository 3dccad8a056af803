// An id that is made from a namespace and a name can change by accident. The product would then be created a second
// time, and the gallery cannot merge duplicates.

import { groupBy } from '../common/maps.js'
import type { Problems } from '../common/problems.js'
import { foldCase, listSome } from '../common/text.js'
import type { Collection } from '../product/collect.js'
import { idFromName, isNamedAfterFile } from '../product/id.js'
import type { Product } from '../product/product.js'
import type { NamedRecord, Records } from './records.js'

/** Reports ids that changed by accident. A namespace or name written in the manifest is deliberate, and is accepted. */
export function checkForMovedIds({ products, allIds }: Collection, records: Records, problems: Problems): void {
  const byName = groupBy(records.productsExcept(allIds), ({ name }) => foldCase(name))
  const moved = products.flatMap(product => {
    const { namespace: current } = product
    if (!current || records.find('product', product.id)) return []
    return (byName.get(foldCase(product.name)) ?? []).flatMap(old => {
      const namespace = idFromName(current, old.name) === old.id ? current : namespaceOf(old)
      if (namespace === current) checkLetterCase(product, old.name, problems)
      if (namespace === current || namespace === null || product.entry.namespace) return []
      if (namespace) return { product, namespace }
      problems.error(explainNewId(product, old.id), product.entry.at)
      return []
    })
  })

  for (const [old, group] of groupBy(moved, ({ namespace }) => namespace)) {
    const { namespace, entry } = group[0]?.product as Product
    const names = group.map(({ product }) => product.name)
    problems.error(
      `The namespace has changed from ${old} to ${namespace}, ` +
        'as it does when a repository is renamed or transferred. ' +
        `That would create these products a second time: ${listSome(names, 5)}. To go on updating them, write ` +
        `"namespace: ${old}" at the top of the manifest. If new products are meant, write "namespace: ${namespace}".`,
      { file: entry.at.file, line: 1 }
    )
  }
}

/** For an id whose origin the receipt does not show. It may have come from id_params, or from another namespace. */
function explainNewId({ entry, id, name, namespace }: Product, oldId: string): string {
  const where = entry.fits?.isFromGlob
    ? `the file an entry of its own with name: ${JSON.stringify(name)} and`
    : 'its entry'
  return (
    `The id of ${name} has changed from ${oldId} to ${id}, which would create it a second time. ` +
    `To go on updating it, give ${where} "product_id: ${oldId}". ` +
    `If a new product is meant, write "namespace: ${namespace}" at the top of the manifest.`
  )
}

function checkLetterCase({ entry, name }: Product, oldName: string, problems: Problems): void {
  if (!isNamedAfterFile(entry)) return
  const keep = entry.fits?.isFromGlob
    ? 'use that spelling again, on the disk and in the pattern'
    : `give this entry name: ${JSON.stringify(oldName)}`
  problems.error(
    `${name} was published as ${oldName}, and the change of letter case would create it a second time. ` +
      `To go on updating it, ${keep}. ` +
      `If a new product is meant, give the file an entry with name: ${JSON.stringify(name)}.`,
    entry.at
  )
}

/**
 * Returns the namespace that a recorded id was derived from: null if the id was made in another way, and undefined if
 * that is not known. Older receipts lack the namespace. Their permalinks name the repository, though, and recomputing
 * the id shows whether that name was the namespace.
 */
function namespaceOf({ id, name, record }: NamedRecord): string | null | undefined {
  if (record.namespace !== undefined) return record.namespace
  if (!/^[\da-f]{16}$/.test(id)) return null
  const repository = /^https?:\/\/[^/]+\/(.+?)(?:\/-)?\/(?:blob|tree)\//
    .exec(record.fields.produced_by ?? '')?.[1]
    ?.toLowerCase()
  return repository && idFromName(repository, name) === id ? repository : undefined
}
