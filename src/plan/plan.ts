import { type ProblemList, Problems } from '../problems.js'
import type { Collection } from '../product/collect.js'
import type { PlanContext } from './context.js'
import { planDeletion } from './deletion.js'
import { planObservation } from './observation.js'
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
  const observations = await Promise.all(collection.observations.map(each => planObservation(each, context)))
  const periods = new Periods(observations, collection.products, context)
  const products = await Promise.all(
    collection.products.map(product =>
      product.entry.values.delete ? planDeletion(product, context) : planProduct(product, sources, periods, context)
    )
  )

  const sourceSteps = (await sources).steps
  const { errors, unchecked } = context.lookups
  const problems = new Problems()
  for (const message of errors) {
    if (context.dryRun) problems.warning(message)
    else problems.error(message)
  }
  return { steps: [...sourceSteps, ...observations, ...products], problems, unchecked }
}
