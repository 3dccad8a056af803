import { FILE_GROUPS } from '../gallery/form.js'
import { inGroup } from './changes.js'
import type { Outcome } from './execute.js'
import type { Plan, Post } from './plan.js'
import { type Receipt, RECEIPT_VERSION, type Recorded } from './receipt.js'

interface Run {
  dispatcherUrl: string
  commit?: string
  plan: Plan
  outcomes: ReadonlyMap<Post, Outcome>
  previous?: Receipt
}

/** What this run did not confirm is carried over, so that a partial or failed run costs the next one nothing. */
export function makeReceipt({ dispatcherUrl, commit, plan, outcomes, previous }: Run): Receipt {
  const recordOf = (step: Post, failed: boolean): Recorded => record(step, outcomes.get(step), failed)
  const products = plan.products
    .filter(({ product }) => product.id)
    .map(step => ({
      name: step.product.name,
      product_id: step.product.id,
      ...recordOf(step, step.product.entry.problems.failed)
    }))
  const observations = plan.observations.map(step => ({
    title: step.observation.title,
    ...recordOf(step, step.observation.entry.problems.failed)
  }))
  return {
    version: RECEIPT_VERSION,
    dispatcher: dispatcherUrl,
    commit: commit ?? null,
    products: withCarriedOver(products, previous?.products, ({ product_id }) => product_id),
    observations: withCarriedOver(observations, previous?.observations, ({ title }) => title)
  }
}

function record({ form, files, previous }: Post, outcome: Outcome | undefined, failed: boolean): Recorded {
  const status = outcome?.status ?? (failed ? 'failed' : 'skipped')
  const node = outcome?.delivery?.node
  if (!node) {
    const { url = null, nid, uuid, observation_nid, fields = {}, files = [] } = previous ?? {}
    return { status, url, nid, uuid, observation_nid, fields, files }
  }
  const recordedFiles = FILE_GROUPS.flatMap(group => {
    const sent = inGroup(files, group)
    const ids = node.fileIds[group].length === sent.length ? node.fileIds[group] : []
    return sent.map(({ name, content, sha256 }, index) => ({
      group,
      name,
      size: content.size,
      sha256,
      file_id: ids[index] ?? null
    }))
  })
  return {
    status,
    url: node.url,
    nid: node.nid,
    uuid: node.uuid,
    observation_nid: node.observation,
    fields: form,
    files: recordedFiles
  }
}

function withCarriedOver<T extends Recorded>(current: T[], earlier: T[] = [], identity: (item: T) => string): T[] {
  const covered = new Set(current.map(identity))
  const untouched = earlier.filter(item => item.nid && !covered.has(identity(item)))
  return [...current, ...untouched.map(item => ({ ...item, status: 'skipped' }))]
}
