import type { Problem, ProblemList } from '../common/problems.js'
import type { Settings } from '../common/settings.js'
import { FIELD_NAMES } from '../gallery/fields.js'
import { definedOnly } from '../gallery/form.js'
import { publicFileUrl } from '../gallery/public-files.js'
import { REFERENCE_KEYS } from '../manifest/clear.js'
import type { DraftFindings } from '../plan/findings.js'
import { isPrivate } from '../plan/listing.js'
import { isNewSource } from '../plan/sources.js'
import type { Step } from '../plan/step.js'
import type { CheckedFile } from '../product/file.js'
import { describePeriod } from '../product/period.js'
import type { Product } from '../product/product.js'
import type { Result, Status } from '../publish/result.js'
import { type Changes, hasSameContent, inGroup } from '../receipt/difference.js'
import type { Content } from '../workspace/content.js'

export interface ReportFile extends CheckedFile {
  /** The file is not sent, because the gallery already has it. */
  kept: boolean
}

/** The picture that a product had on the gallery before the run, according to the receipt. */
interface ReplacedPicture {
  name: string
  size: number
  sha256: string
  /** Undefined if the gallery's public address is not known. */
  url?: string
  productUrl?: string
  /** Set once the picture has been downloaded. */
  file?: { name: string; content: Content }
}

/** A result as plain data, which is all that the renderers see. */
export interface ReportItem extends Pick<Step, 'kind' | 'id' | 'name' | 'at' | 'form'> {
  status: Status | 'draft'
  /** The manifest asks for it to be deleted. */
  deletes: boolean
  files: ReportFile[]
  title?: string
  url?: string
  instrument?: string
  type?: string
  /** `name` is the spelling in the manifest, and `title` is the source's title on the gallery. */
  sources?: { name: string; title: string; isNew: boolean }[]
  period?: string
  /** A source's coordinates. */
  position?: string
  permalink?: string
  /** The keys whose values are removed. */
  cleared?: string[]
  /** The keys filled in from a FITS header, each with the cards used, and the keys that the header could not fill. */
  header?: { filled: Partial<Record<string, string>>; unfilled: string[] }
  /** The changes since the last receipt, if that receipt has a record of this item. */
  changes?: Changes
  /** Set if the run replaces or removes the item's picture. */
  replacedPicture?: ReplacedPicture
  /** The public URL of the picture that this run uploaded, if it uploaded one. */
  storedPictureUrl?: string
  problems: Problem[]
}

/** The facts about a run that belong to no single item. */
interface RunInfo extends Pick<Settings, 'dispatcherUrl' | 'galleryUrl'> {
  readonly dryRun: boolean
  readonly keepGoing?: boolean
  readonly commit?: string
  /** The checks that could not be made. */
  readonly unchecked: string[]
  /** If some products have errors, the number of other products that keep-going publishes, or would publish. */
  readonly otherProducts?: number
  readonly draftCount?: number
}

export interface Report extends RunInfo {
  readonly failed: boolean
  /** A write to the gallery was started. */
  readonly attempted: boolean
  readonly items: readonly ReportItem[]
  /** Only the preview page shows the drafts, and their problems. */
  readonly drafts: readonly ReportItem[]
  /** The problems that belong to no single item. */
  readonly problems: readonly Problem[]
}

export function makeReport(
  info: RunInfo,
  results: Result[],
  problems: ProblemList,
  drafts: DraftFindings[] = []
): Report {
  return {
    ...info,
    drafts: drafts.map(toDraftItem),
    failed: problems.failed || results.some(({ status }) => status === 'failed'),
    attempted: results.some(({ attempted }) => attempted),
    items: results.map(result => toItem(result, info)),
    problems: problems.list
  }
}

/** A copy of the report, plus the problems that the action or the command found before or after the run. */
export function withProblems(report: Report, { list, failed }: ProblemList): Report {
  return { ...report, failed: report.failed || failed, problems: [...report.problems, ...list] }
}

export function productsOf({ items }: Report): ReportItem[] {
  return items.filter(({ kind }) => kind === 'product')
}

function toItem(result: Result, info: RunInfo): ReportItem {
  const { step, status, node, keptGroups = step.difference.keptGroups, problems } = result
  const { kind, id, name, at, form, files, difference, url } = step
  const deletes = step.action === 'delete-product'
  return {
    ...describe(step),
    url,
    ...(node && { title: node.title, url: node.url }),
    ...(status === 'deleted' && { url: undefined }),
    kind,
    id,
    name,
    at,
    status,
    deletes,
    form,
    files: files.map(file => toFile(file, keptGroups.includes(file.group))),
    changes: status === 'unchanged' ? undefined : difference.changes,
    replacedPicture: replacedPictureOf(step, info),
    storedPictureUrl: storedPictureUrlOf(result, info),
    problems: [...step.problems.list, ...(problems?.list ?? [])]
  }
}

/** The properties of an item that depend on the kind of step. */
function describe(step: Step): Partial<ReportItem> {
  switch (step.action) {
    case 'save-product': {
      const { product, submission, listing, link } = step
      return {
        ...describeProduct(product, link.title),
        title: isPrivate(listing) ? submission.title : step.title.expected,
        instrument: submission.instrument,
        type: submission.type,
        sources: step.sources.map(source => ({ name: source.name, title: source.title, isNew: isNewSource(source) }))
      }
    }
    case 'delete-product':
      return { title: isPrivate(step.listing) ? undefined : step.listing?.rows[0]?.title }
    case 'save-observation':
      return { period: describePeriod(step.period) }
    case 'save-source': {
      const { values, resolution, isDeclared } = step
      const [ra, dec] = [values.RA ?? resolution?.ra, values.DEC ?? resolution?.dec]
      const hasPosition = isDeclared && ra !== undefined && dec !== undefined
      return { type: values.object_type, position: hasPosition ? `RA ${ra}, DEC ${dec}` : undefined }
    }
  }
}

function describeProduct({ entry, period, permalink }: Product, observation?: string): Partial<ReportItem> {
  const { fits, values } = entry
  const { references = [], fields = [] } = values.clear ?? {}
  return {
    period: describePeriod(period, observation),
    permalink,
    cleared: [...references.map(reference => REFERENCE_KEYS[reference][0] as string), ...fields],
    header: fits && { filled: fits.filled, unfilled: fits.unfilled }
  }
}

function toDraftItem({ product, files, problems }: DraftFindings): ReportItem {
  const { id, name, entry, period } = product
  const { values, at } = entry
  return {
    ...describeProduct(product, values.observation_id),
    kind: 'product',
    id,
    name,
    at,
    status: 'draft',
    deletes: values.delete === true,
    title: values.product_title,
    instrument: values.instrument,
    type: values.product_type,
    sources: values.src_name?.map(name => ({ name, title: name, isNew: false })),
    form: definedOnly({
      ...Object.fromEntries(FIELD_NAMES.map(key => [key, values[key]])),
      T1: period.start,
      T2: period.end
    }),
    files: files.map(file => toFile(file, false)),
    problems: [...problems.list]
  }
}

function replacedPictureOf({ baseline, files, difference }: Step, info: RunInfo): ReplacedPicture | undefined {
  const [[old], [next]] = [inGroup(baseline?.files ?? [], 'image'), inGroup(files, 'image')]
  const isCleared = difference.changes?.files.some(({ name, change }) => name === old?.name && change === 'removed')
  if (!old || (next ? hasSameContent(old, next) : !isCleared)) return undefined
  const { name, stored_name = name, size, sha256 } = old
  const productUrl = baseline?.url ?? undefined
  return { name, size, sha256, productUrl, url: fileUrl(stored_name, productUrl, info) }
}

function storedPictureUrlOf({ step, status, record, keptGroups = [] }: Result, info: RunInfo): string | undefined {
  const isSent = status !== 'failed' && inGroup(step.files, 'image').length > 0 && !keptGroups.includes('image')
  const name = inGroup(record?.files ?? [], 'image')[0]?.stored_name
  return isSent && name ? fileUrl(name, record?.url, info) : undefined
}

/**
 * Without gallery-url, a file's public URL is known only for a sandbox, which serves its pages at the dispatcher's own
 * address.
 */
function fileUrl(
  name: string,
  page: string | null | undefined,
  { galleryUrl, dispatcherUrl }: RunInfo
): string | undefined {
  const base = galleryUrl ?? (page?.startsWith(`${dispatcherUrl}/`) ? dispatcherUrl : undefined)
  return base && publicFileUrl(base, name)
}

/**
 * A file that is sent is shown under the name that the gallery receives. Pictures keep their own name, because their
 * stored name always has a hash.
 */
function toFile(file: CheckedFile, kept: boolean): ReportFile {
  const { group, name, storedName } = file
  const isRenamed = !kept && storedName !== name && group !== 'image'
  return isRenamed ? { ...file, kept, name: storedName, renamedFrom: name } : { ...file, kept }
}
