import { getOrCreate } from '../common/maps.js'
import type { Step } from '../plan/step.js'
import { periodKey } from '../product/period.js'

/** Posts a step, and tells whether the gallery stored it. */
type PostStep = (step: Step) => Promise<boolean>

/**
 * Posts the sources and observations, and then the products, in parallel as far as that is safe.
 *
 * A product's post creates its observation if the gallery lacks it. The dispatcher looks and then creates with no lock,
 * so two posts at once would each create it. Such posts go one at a time, until one of them has succeeded.
 */
export async function postInSafeOrder(steps: Step[], post: PostStep): Promise<void> {
  await Promise.all(steps.filter(({ kind }) => kind !== 'product').map(post))

  const queues = new Map<string, CreationQueue>()
  const queueOf = (key: string): CreationQueue => getOrCreate(queues, key.toLowerCase(), () => new CreationQueue())
  const titlesByTimes = new Map<string, Set<string>>()
  const products = steps.filter(({ kind }) => kind === 'product').map(step => ({ step, ...unlistedObservation(step) }))

  // Posts with a title and times go first, so that those with only the title or only the times find their observation.
  const titled = products.flatMap(({ step, title, times }) => {
    if (!title || !times) return []
    getOrCreate(titlesByTimes, times, () => new Set<string>()).add(title)
    return queueOf(`title ${title}`).add(() => post(step))
  })
  const others = products.map(async ({ step, title, times }) => {
    if (title && times) return
    const awaited = title ? [title] : [...(titlesByTimes.get(times ?? '') ?? [])]
    await Promise.all(awaited.map(each => queueOf(`title ${each}`).settled))
    await (times ? queueOf(`times ${times}`).add(() => post(step)) : post(step))
  })
  await Promise.all([...titled, ...others])
}

/** How a step names an observation that the manifest does not list. */
function unlistedObservation(step: Step): { title?: string; times?: string } {
  if (step.action !== 'save-product' || step.link.step) return {}
  const { title, period } = step.link
  return { title, times: period.start && periodKey(period) }
}

/** The posts that could create one observation. */
class CreationQueue {
  /** Resolves when the posts so far have had their turn, to whether one of them succeeded. */
  settled = Promise.resolve(false)

  async add(post: () => Promise<boolean>): Promise<void> {
    const earlier = this.settled
    const posting = earlier.then(post)
    // Once the observation exists, the next post need not wait for this one.
    this.settled = earlier.then(exists => exists || posting)
    await posting
  }
}
