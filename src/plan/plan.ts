import { type ProblemList, Problems } from '../common/problems.js'
import type { Collection } from '../product/collect.js'
import { keepApart } from '../product/stored-names.js'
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
  /** Those that belong to no single step. */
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
  keepApart(
    steps.flatMap(({ files }) => files),
    collection.isSelection
  )
  const { errors, unchecked } = context.lookups
  const problems = new Problems()
  for (const message of errors) {
    if (context.dryRun) problems.warning(message)
    else problems.error(message)
  }
  return { steps, problems, unchecked }
}

/**
 * The steps that can be carried out although some products have failed. There are none after an error that is not one
 * product's own. A source or an observation that only failed products use is left out.
 */
export function stepsToTake(steps: Step[], { products }: Collection): Step[] {
  const failed = new Set(steps.filter(({ status }) => status === 'failed'))
  if ([...failed].some(({ kind }) => kind !== 'product') || products.some(({ collides }) => collides)) return []
  const sound = steps.filter(step => !failed.has(step))
  const [neededByFailed, neededBySound] = [[...failed], sound].map(each => new Set(each.flatMap(({ needs }) => needs)))
  return sound.filter(step => neededBySound?.has(step) || !neededByFailed?.has(step))
}
