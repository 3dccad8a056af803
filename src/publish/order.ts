import { groupBy } from '../common/maps.js'
import { isTakenOnTrust } from '../plan/periods.js'
import type { ProductStep, Step } from '../plan/step.js'
import { periodKey } from '../product/period.js'

/**
 * Posts the sources, then the observations, then the products, and last the deletions, in parallel as far as that is
 * safe.
 *
 * A product's post creates its observation if the gallery lacks it. The dispatcher looks up and then creates, with no
 * lock, so two parallel posts would each create it. Such posts go one at a time, until one of them has succeeded.
 * @param post posts a step, and returns whether the gallery has stored it
 */
export async function postInSafeOrder(steps: Step[], post: (step: Step) => Promise<boolean>): Promise<void> {
  await Promise.all(steps.filter(({ kind }) => kind === 'source').map(post))
  await Promise.all(steps.filter(({ kind }) => kind === 'observation').map(post))

  const left = new Set(steps.filter(step => step.action === 'save-product'))
  const creating = [...left].filter(({ link }) => link.period.start && (!link.step || isTakenOnTrust(link)))
  const [titled, untitled] = [creating.filter(({ link }) => link.title), creating.filter(({ link }) => !link.title)]
  // Products that name their observation go first, so that products with only T1 and T2 then find that observation.
  for (const wave of [titled, untitled]) {
    const groups = groupBy(wave, ({ link }) => link.title?.toLowerCase() ?? periodKey(link.period))
    const postUntilStored = async (group: ProductStep[]): Promise<void> => {
      for (const step of group) {
        left.delete(step)
        if (await post(step)) return
      }
    }
    await Promise.all([...groups.values()].map(postUntilStored))
  }
  await Promise.all([...left].map(post))
  await Promise.all(steps.filter(({ action }) => action === 'delete-product').map(post))
}
