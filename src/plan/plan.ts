import { type ProblemList, Problems } from '../common/problems.js'
import type { Collection } from '../product/collect.js'
import { rivals, withHash } from '../product/stored-names.js'
import { KINDS, type Recorded } from '../receipt/receipt.js'
import type { PlanContext } from './context.js'
import { planDeletion } from './deletion.js'
import { planObservations } from './observation.js'
import { Periods } from './periods.js'
import { planProduct } from './product.js'
import { planSources } from './sources.js'
import type { Step } from './step.js'

export interface Plan {
  /** A step comes after those that it needs. */
  steps: Step[]
  /** The problems that belong to no single step. */
  problems: ProblemList
  /** The checks that could not be made. */
  unchecked: string[]
}

/** Works out every change to the gallery, and writes nothing. Files are read while the look-ups are under way. */
export async function makePlan(collection: Collection, context: PlanContext): Promise<Plan> {
  const sources = planSources(collection, context)
  const observations = await planObservations(collection, context)
  const periods = new Periods(observations, collection.products, context)
  const products = await Promise.all(
    collection.products.map(product =>
      product.entry.values.delete ? planDeletion(product, context) : planProduct(product, sources, periods, context)
    )
  )

  const steps = [...(await sources).steps, ...observations, ...products]
  keepFilesApart(steps, collection, context)
  const { errors, unchecked } = context.lookups
  const problems = new Problems()
  for (const message of errors) {
    if (context.dryRun) problems.warning(message)
    else problems.error(message)
  }
  return { steps, problems, unchecked }
}

/** Puts its hash into the stored name of each file that has a rival. The others keep theirs, as a response must. */
function keepFilesApart(steps: Step[], { isSelection }: Collection, { records }: PlanContext): void {
  // A file that an HTML image loads has its hash in its name already.
  const posts = steps.map(({ files }) => files.filter(({ renamedFrom }) => !renamedFrom))
  const hashed = rivals(posts)
  if (isSelection) {
    // Another run may be sending the other products. A name is safe only if the receipt shows that it is this one's alone.
    const owners = new Map<string, Recorded | 'several'>()
    for (const { record } of KINDS.flatMap(kind => records.all(kind))) {
      for (const { name } of record.files) {
        owners.set(name, (owners.get(name) ?? record) === record ? record : 'several')
      }
    }
    for (const [index, { previous }] of steps.entries()) {
      for (const file of posts[index] ?? []) if (!previous || owners.get(file.name) !== previous) hashed.add(file)
    }
  }
  for (const file of hashed) file.storedName = withHash(file.name, file.sha256)
}

/**
 * The steps that can be carried out although some products have failed. There are none after an error that is not one
 * product's own. A source or an observation that only failed products use is left out.
 */
export function stepsToTake(steps: Step[], { products }: Collection): Step[] {
  const failed = new Set(steps.filter(({ status }) => status === 'failed'))
  if ([...failed].some(({ kind }) => kind !== 'product') || products.some(({ collides }) => collides)) return []
  const sound = steps.filter(step => !failed.has(step))
  const neededBy = (some: Step[]): Set<Step> => new Set(some.flatMap(({ needs }) => needs))
  const [neededByFailed, neededBySound] = [neededBy([...failed]), neededBy(sound)]
  return sound.filter(step => neededBySound.has(step) || !neededByFailed.has(step))
}
