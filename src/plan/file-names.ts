import type { CheckedFile } from '../product/file.js'
import { nameCollisions, withHash } from '../product/stored-names.js'
import { KINDS } from '../receipt/receipt.js'
import type { Records } from '../receipt/records.js'
import type { Findings } from './findings.js'

/**
 * Adds a file's hash to its stored name if the name collides with another file's, so that both can be posted in
 * parallel. A companion file, such as a spectrum's response, must keep its name, so its post is queued instead.
 */
export function resolveNameCollisions(findings: Findings, isSelection: boolean, records: Records): Findings {
  const { observations, products } = findings
  // Pictures, and the files that an HTML image loads, have their hash in their name already.
  const hasPlainName = ({ group, renamedFrom }: CheckedFile): boolean => group !== 'image' && !renamedFrom
  const colliding = nameCollisions([...observations, ...products].map(({ files }) => files.filter(hasPlainName)))

  // With the `only` option, another run may be posting the other products at the same time. A file name is then safe
  // only if the receipt shows that this entry, and no other, has used it.
  const owners = new Map<string, string | null>()
  for (const { id, record } of isSelection ? KINDS.flatMap(kind => records.all(kind)) : []) {
    for (const { name } of record.files) owners.set(name, !owners.has(name) || owners.get(name) === id ? id : null)
  }

  const rename = (id: string, files: CheckedFile[]): CheckedFile[] =>
    files.map(file => {
      const mayCollide = colliding.has(file) || (isSelection && hasPlainName(file) && owners.get(file.name) !== id)
      return mayCollide && !file.isCompanion ? { ...file, storedName: withHash(file.name, file.sha256) } : file
    })
  return {
    ...findings,
    observations: observations.map(each => ({ ...each, files: rename(each.observation.title, each.files) })),
    products: products.map(each => ({ ...each, files: rename(each.product.id, each.files) }))
  }
}
