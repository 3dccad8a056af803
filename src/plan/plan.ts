// The second step of a run: builds the plan from the manifest, the receipt and the findings. The plan is then fixed.

import { type ProblemList, Problems } from '../common/problems.js'
import type { Collection } from '../product/collect.js'
import { explainHeldBack, planDeletion, waitsForProducts } from './deletion.js'
import { resolveNameCollisions } from './file-names.js'
import type { Findings } from './findings.js'
import { noteUnknownObservations, planObservation } from './observation.js'
import { noteUncheckedTimes, Periods } from './periods.js'
import { planProduct } from './product.js'
import { planSources } from './sources.js'
import type { PlanContext, Step } from './step.js'

interface Plan {
  /** Sources, then observations, then the products in the manifest's order. */
  steps: Step[]
  /** The problems that belong to no single step. */
  problems: ProblemList
}

/** Works out every change to the gallery. It reads no file and asks no server. */
export function makePlan(collection: Collection, found: Findings, context: PlanContext): Plan {
  const { products, isSelection } = collection
  const findings = resolveNameCollisions(found, isSelection, context.records)
  const sources = planSources(findings, isSelection, context)
  const observations = findings.observations.map(each => planObservation(each, context))
  const periods = new Periods(observations, products, context)
  const steps = findings.products.map(each =>
    each.product.entry.values.delete
      ? planDeletion(each, context)
      : planProduct(each, sources.of(each.product), periods, context)
  )
  const links = steps.flatMap(step => (step.action === 'save-product' ? step.link : []))
  const problems = new Problems(noteUnknownObservations(observations), noteUncheckedTimes(links))
  return {
    steps: [...sources.steps, ...observations, ...(context.keepGoing ? holdBackDeletions(steps) : steps)],
    problems
  }
}

function holdBackDeletions(steps: Step[]): Step[] {
  if (!steps.some(({ status }) => status === 'failed')) return steps
  return steps.map(step =>
    waitsForProducts(step)
      ? { ...step, status: 'skipped', problems: new Problems(step.problems, explainHeldBack(step)) }
      : step
  )
}

/**
 * Returns the steps that can still be carried out when some products have failed. There are none if a source or an
 * observation has failed, or if two products have the same id. A source or an observation that only failed products use
 * is left out.
 */
export function stepsToTake(steps: Step[], { products }: Collection): Step[] {
  const failed = new Set(steps.filter(({ status }) => status === 'failed'))
  if ([...failed].some(({ kind }) => kind !== 'product') || products.some(({ collides }) => collides)) return []
  const valid = steps.filter(step => !failed.has(step) && !(failed.size > 0 && waitsForProducts(step)))
  const neededBy = (some: Step[]): Set<Step> => new Set(some.flatMap(({ needs }) => needs))
  const [neededByFailed, neededByValid] = [neededBy([...failed]), neededBy(valid)]
  return valid.filter(step => neededByValid.has(step) || !neededByFailed.has(step))
}
