import { echoedFields, type FileGroup, observationOf } from '../gallery/form.js'
import type { StoredNode } from '../gallery/replies.js'
import type { ObservationStep, ProductStep } from '../plan/step.js'
import { type ProblemList, Problems } from '../problems.js'
import type { CheckedFile } from '../product/inspect.js'
import { brokenPolicies } from '../product/policies.js'
import { inGroup } from '../receipt/compare.js'
import { count, listSome, quote } from '../text.js'

/** The groups whose files a product's reply lists. */
const SHOWN_GROUPS: FileGroup[] = ['image', 'fits', 'html']

/** The groups of which the reply shows another number of files than was sent. */
export function incompleteGroups(files: CheckedFile[], node: StoredNode): FileGroup[] {
  return SHOWN_GROUPS.filter(group => {
    const sent = inGroup(files, group).length
    return sent > 0 && sent !== node.fileIds[group].length
  })
}

/** The gallery answers 200 even when it drops something, so each reply is compared with what was sent. */
export function verifyProduct(step: ProductStep, node: StoredNode): ProblemList {
  const { submission, files, typeKinds, product } = step
  const { where, at } = product.entry
  const problems = new Problems()
  const dropped = (what: string, place = at, fix = 'Check the product on the gallery.'): void =>
    problems.warning(`The gallery dropped ${what}. ${fix}`, place)

  for (const group of incompleteGroups(files, node)) {
    const sent = inGroup(files, group)
    problems.error(
      `The gallery shows ${count(node.fileIds[group].length, `${group} file`)} of the ${sent.length} sent. Run again.`,
      sent[0]?.at
    )
  }
  if (submission.instrument && !node.hasInstrument) {
    dropped(`the instrument ${quote(submission.instrument)}`, where.instrument)
  }
  if (submission.type && !node.hasType) dropped(`the product type ${quote(submission.type)}`, where.product_type)
  if (submission.title && submission.title !== node.title) {
    dropped(`the title, and shows ${quote(node.title)}`, where.product_title)
  }

  const names = submission.sources.map(({ name }) => name)
  // Two names may be aliases of one source.
  const distinct = new Set(submission.sources.map(({ name, nid }) => nid ?? name)).size
  if (node.sourceCount < distinct) {
    dropped(`${distinct - node.sourceCount} of the sources ${listSome(names)}`, where.src_name)
  }
  for (const rule of brokenPolicies(typeKinds, { sources: names.slice(0, node.sourceCount) })) {
    problems.error(
      `${rule}, but the gallery stored this one without. Set it there, or delete the product.`,
      where.src_name
    )
  }

  // When the title is unknown, an update keeps the link that it had.
  const { fields: before = {}, observation_nid: linkedBefore } = step.previous ?? {}
  const titleBefore = observationOf(before)
  const isOtherTitle = titleBefore && titleBefore.toLowerCase() !== submission.observation?.toLowerCase()
  if (submission.observation && (!node.observation || (isOtherTitle && node.observation === linkedBefore))) {
    const fix = 'It has none of that title: add T1 and T2, or list it under observations.'
    dropped(`the observation ${quote(submission.observation)}`, where.observation_id, fix)
  } else if (!node.observation && submission.period.start) dropped('the period from T1 to T2', where.T1)

  if (step.keptGroups.includes('yaml') && node.observation !== step.previous?.observation_nid) {
    const message =
      'The observation was replaced on the gallery, and may lack the attachments. List it under observations.'
    problems.warning(message, where.yaml_file_path)
  }

  for (const [field, sent] of Object.entries(echoedFields(submission))) {
    if (sent === '') continue
    const place = where[field as keyof typeof where] ?? at
    const held = node.valuesOf(field)?.[0]
    if (held === undefined) dropped(`the field ${field}`, place)
    else if (!isSameValue(sent, held)) {
      dropped(`the value of ${field}, and holds ${JSON.stringify(held).slice(0, 120)}`, place)
    }
  }
  return problems
}

export function verifyObservation({ observation, files }: ObservationStep, node: StoredNode): ProblemList {
  const problems = new Problems()
  const { period, entry } = observation
  const lost = [
    period.start && !node.hasPeriod && 'the times',
    (node.valuesOf('obsid')?.length ?? 0) < period.obsids.length && 'obsids',
    node.fileIds.yaml.length < files.length && 'attachments'
  ].filter(what => typeof what === 'string')
  if (lost.length > 0) {
    problems.warning(`The gallery dropped ${lost.join(' and ')} of this observation. Check it there.`, entry.at)
  }
  return problems
}

/** Drupal keeps numbers in single precision or to a few decimals, and may change line ends. */
function isSameValue(sent: string, held: unknown): boolean {
  if (typeof held === 'boolean') return held === !/^(0|false)$/i.test(sent)
  const [a, b] = [Number(sent), Number(held)]
  if (Number.isFinite(a) && Number.isFinite(b)) return Math.abs(a - b) <= 1e-5 * Math.max(1, Math.abs(a))
  return typeof held === 'string' && held.replace(/\s+/g, ' ').trim() === sent.replace(/\s+/g, ' ').trim()
}
