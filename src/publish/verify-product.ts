import { count, listSome, quote } from '../common/text.js'
import { echoedFields, fieldsOf, type FileGroup, type Upload } from '../gallery/form.js'
import type { StoredNode } from '../gallery/node.js'
import type { ProductStep, Step } from '../plan/step.js'
import { brokenPolicies } from '../product/policies.js'
import { inGroup } from '../receipt/difference.js'
import { CHECK_ON_GALLERY, type Verification } from './verification.js'

/** The groups whose files a product's reply lists. */
const SHOWN_GROUPS: FileGroup[] = ['image', 'fits', 'html']

/** The node numbers that this run has learnt so far. */
export interface KnownNodes {
  /** The node of each step that was saved or left unchanged. */
  steps: Map<Step, string | undefined>
  /** The first observation node that a product was linked to, for each title, or for each period without a title. */
  periods: Map<string, string>
}

/** The groups for which the reply shows a different number of files than was sent. */
export function incompleteGroups(files: Upload[], node: StoredNode): FileGroup[] {
  return SHOWN_GROUPS.filter(group => {
    const sent = inGroup(files, group).length
    return sent > 0 && sent !== node.references[group].length
  })
}

/** Compares the reply with everything that was sent for a product, except the period (see `verifyPeriod`). */
export function verifyProduct(step: ProductStep, node: StoredNode, known: KnownNodes, check: Verification): void {
  const { submission, files, title, listing } = step
  for (const group of incompleteGroups(files, node)) {
    const shown = count(node.references[group].length, `${group} file`)
    check.fail(`The gallery shows ${shown} of the ${inGroup(files, group).length} sent. Run again.`, group)
  }
  for (const [reference, noun] of [
    ['instrument', 'instrument'],
    ['type', 'product type']
  ] as const) {
    const term = submission[reference]
    if (!term || node.references[reference].length > 0) continue
    check.warn(`The gallery dropped the ${noun} ${quote(term)}. ${CHECK_ON_GALLERY}`, ...fieldsOf(reference))
  }
  const isTitleKnown = submission.title !== undefined || listing?.rows[0]?.nid === node.nid
  if (isTitleKnown && title.expected?.trim() !== node.title.trim()) {
    check.warn(`The gallery dropped the title, and shows ${quote(node.title)}. ${CHECK_ON_GALLERY}`, 'product_title')
  }
  for (const reference of submission.cleared) {
    if (node.references[reference].length === 0 && !(reference === 'html' && node.hasHtmlCopy)) continue
    check.fail(`The gallery did not clear the ${reference}. Remove it there.`, 'clear')
  }
  verifySources(step, node, known, check)
  for (const [field, sent] of Object.entries(echoedFields(submission))) {
    check.compare(field, sent, node.values[field.toLowerCase()]?.[0])
  }
}

function verifySources(
  { sources, typeKinds }: ProductStep,
  node: StoredNode,
  known: KnownNodes,
  check: Verification
): void {
  if (sources.length === 0) return
  const fields = fieldsOf('sources')
  const linked = node.references.sources
  const nids = sources.map(({ nid, step }) => nid ?? (step && known.steps.get(step)))
  const titles = listSome(sources.map(({ title }) => title))

  // If a source's node is unknown, accept any node except that of the source which shadows it in look-ups.
  const others = linked.filter(nid => !nids.includes(nid))
  const unknown = nids.filter(nid => nid === undefined).length
  if (others.length > unknown || others.some(nid => sources.some(({ shadowedBy }) => shadowedBy === nid))) {
    return check.fail(
      `The gallery linked other sources (nodes ${listSome(others)}) instead of ${titles}. Correct it there.`,
      ...fields
    )
  }
  const missing = sources.length - new Set(linked).size
  if (missing > 0) check.warn(`The gallery dropped ${missing} of the sources ${titles}. ${CHECK_ON_GALLERY}`, ...fields)
  for (const rule of brokenPolicies(typeKinds, { sources: linked })) {
    check.fail(
      `${rule}, but the gallery stored this product without one. ` +
        'Add the source on the gallery, or delete the product.',
      ...fields
    )
  }
}
