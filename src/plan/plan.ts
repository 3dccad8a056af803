// The second step of a run: builds the plan from the manifest, the receipt and the findings. The plan is then fixed.

import { type ProblemList, Problems } from '../common/problems.js'
import type { Collection } from '../product/collect.js'
import { checkForMovedIds } from '../receipt/moved-ids.js'
import type { NamedRecord } from '../receipt/records.js'
import { findUnlisted, reportUnlisted } from '../receipt/unlisted.js'
import { explainHeldBack, planDeletion, waitsForProducts } from './deletion.js'
import { resolveNameCollisions } from './file-names.js'
import type { Findings } from './findings.js'
import { groupLinkedNids, noteUnknownObservations, planObservation } from './observation.js'
import { noteUncheckedTimes, Periods } from './periods.js'
import { planProduct } from './product.js'
import { planSources } from './sources.js'
import type { PlanContext, Step } from './step.js'

export interface Plan {
  /** Sources, then observations, then the products in the manifest's order. */
  steps: Step[]
  /** The steps that a publish carries out. There are none after an error, unless keep-going applies. */
  taken: Step[]
  /** If some products have failed, the number of other products that keep-going takes, or would take. */
  otherProducts: number
  /** The products that have left the manifest, and that this run warns of. */
  unlisted: NamedRecord[]
  /** The problems that belong to no single step, including those found before planning. */
  problems: ProblemList
}

/** Works out every change to the gallery. It reads no file and asks no server. */
export function makePlan(collection: Collection, findings: Findings, context: PlanContext): Plan {
  const { products, isSelection } = collection
  const { records, keepGoing } = context
  const problems = new Problems(findings.problems, collection.problems)
  checkForMovedIds(collection, records, problems)
  const unlisted = isSelection || problems.failed ? [] : findUnlisted(products, records)
  reportUnlisted(unlisted, collection.draftCount > 0, problems)

  const planned = planSteps(collection, resolveNameCollisions(findings, isSelection, records), context, problems)
  // An error in a source or an observation, or two products with one id, concerns more than one product.
  const failed = planned.filter(({ status }) => status === 'failed')
  const isStopped =
    problems.failed || failed.some(({ kind }) => kind !== 'product') || products.some(({ collides }) => collides)
  if (isStopped) return { steps: planned, taken: [], otherProducts: 0, unlisted, problems }
  if (failed.length === 0) return { steps: planned, taken: planned, otherProducts: 0, unlisted, problems }

  const steps = skipAffected(planned, failed)
  const taken = steps.filter(({ status }) => status !== 'failed' && status !== 'skipped')
  const otherProducts = taken.filter(({ kind }) => kind === 'product').length
  return keepGoing
    ? { steps, taken, otherProducts, unlisted, problems }
    : { steps: planned, taken: [], otherProducts, unlisted, problems }
}

function planSteps(collection: Collection, findings: Findings, context: PlanContext, problems: Problems): Step[] {
  const sources = planSources(findings, collection.isSelection, context)
  const { shown, lost } = groupLinkedNids(findings.products, context)
  const observations = findings.observations.map(each => planObservation(each, lost, context))
  const periods = new Periods(observations, collection.products, shown, context)
  const products = findings.products.map(each =>
    each.product.entry.values.delete
      ? planDeletion(each, context)
      : planProduct(each, sources.of(each.product), periods, context)
  )
  const links = products.flatMap(step => (step.action === 'save-product' ? step.link : []))
  noteUnknownObservations(observations, problems)
  noteUncheckedTimes(links, problems)
  return [...sources.steps, ...observations, ...products]
}

/** Marks the deletions as skipped, and also the sources and observations that only failed products use. */
function skipAffected(steps: Step[], failed: Step[]): Step[] {
  const unused = new Set(failed.flatMap(({ needs }) => needs))
  for (const { status, needs } of steps) if (status !== 'failed') needs.forEach(needed => unused.delete(needed))
  return steps.map(step => {
    if (unused.has(step)) return { ...step, status: 'skipped' }
    if (!waitsForProducts(step)) return step
    return { ...step, status: 'skipped', problems: new Problems(step.problems, explainHeldBack(step)) }
  })
}
