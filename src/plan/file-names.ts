import type { CheckedFile } from '../product/file.js'
import { nameCollisions, withHash } from '../product/stored-names.js'
import { KINDS } from '../receipt/receipt.js'
import type { Records } from '../receipt/records.js'
import type { Findings } from './findings.js'

/**
 * Puts its hash into the stored name of each file whose name collides with another's, so that their posts can go at
 * the same time. A companion keeps its name, and its post waits its turn instead.
 */
export function keepFilesApart(findings: Findings, isSelection: boolean, records: Records): Findings {
  const { observations, products } = findings
  // Pictures, and the files that an HTML image loads, have their hash in their name already.
  const hasPlainName = ({ group, renamedFrom }: CheckedFile): boolean => group !== 'image' && !renamedFrom
  const colliding = nameCollisions([...observations, ...products].map(({ files }) => files.filter(hasPlainName)))

  // Under only, another run may be sending the other products. A name is then safe only if it has had a single owner.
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
