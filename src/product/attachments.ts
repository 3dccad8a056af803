import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import { LIMITS } from '../common/limits.js'
import type { Location, Problems } from '../common/problems.js'
import { formatBytes, listSome } from '../common/text.js'
import type { FileGroup } from '../gallery/form.js'
import type { AnyEntry, ObservationEntry, ProductEntry } from '../manifest/entry.js'
import { ALTERNATIVES } from '../manifest/keys.js'
import type { Content } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import type { Workspace } from '../workspace/workspace.js'
import type { Attachment } from './file.js'
import { fromNotebook } from './notebook-files.js'

type PathKey = 'gallery_image_path' | 'fits_file_path' | 'html_image_path' | 'yaml_file_path'

export function productAttachments(entry: ProductEntry, workspace: Workspace, problems: Problems): Attachment[] {
  for (const group of ALTERNATIVES) {
    const [first, second] = group.filter(key => entry.where[key])
    if (second) {
      problems.error(`${first} and ${second} are two ways to set the same image. Keep one.`, entry.where[second])
    }
  }
  const files = (key: PathKey, group: FileGroup): Attachment[] => fromPaths(entry, key, group, workspace, problems)
  const all = [
    ...atMostOne(files('gallery_image_path', 'image'), problems),
    ...fromNotebook(entry, 'image', workspace, problems),
    ...withFitsFirst(entry, files('fits_file_path', 'fits'), problems),
    ...fromNotebook(entry, 'fits', workspace, problems),
    ...atMostOne(files('html_image_path', 'html'), problems),
    ...withoutEmptyHtml([...fromNotebook(entry, 'html', workspace, problems), ...fromText(entry)], problems),
    ...files('yaml_file_path', 'yaml')
  ]
  warnOfDuplicateNames(all, problems)
  return all
}

export function observationAttachments(
  entry: ObservationEntry,
  workspace: Workspace,
  problems: Problems
): Attachment[] {
  const all = fromPaths(entry, 'yaml_file_path', 'yaml', workspace, problems)
  warnOfDuplicateNames(all, problems)
  return all
}

function withFitsFirst({ fits }: ProductEntry, others: Attachment[], problems: Problems): Attachment[] {
  if (!fits) return others
  const first = fromFile(fits.file, 'from_fits', 'fits', fits.at, problems)
  return [...first, ...others.filter(({ content }) => content !== fits.file)]
}

function warnOfDuplicateNames(attachments: Attachment[], problems: Problems): void {
  const seen = new Set<string>()
  for (const { group, name, key, at } of attachments) {
    if (seen.has(`${group} ${name}`)) {
      problems.warning(`${key}: two files are called ${name}, and the gallery shows no folders. Rename one.`, at)
    }
    seen.add(`${group} ${name}`)
  }
}

/**
 * oda_api returns an empty string as the HTML image of a source that has no data. An empty HTML image is therefore
 * dropped with a notice, rather than treated as an error.
 */
function withoutEmptyHtml(pages: Attachment[], problems: Problems): Attachment[] {
  return pages.filter(({ content, key, at }) => {
    if (content.size === 0) problems.notice(`${key} is empty, so no HTML image is sent.`, at)
    return content.size > 0
  })
}

function fromPaths(
  entry: AnyEntry,
  key: PathKey,
  group: FileGroup,
  workspace: Workspace,
  problems: Problems
): Attachment[] {
  const { values, where } = entry
  const at = where[key]
  if (!at) return []
  const found = (values[key] ?? []).flatMap(glob => problems.attempt(() => workspace.find(glob, at), at, key) ?? [])
  return [...new Set(found)].flatMap(content => fromFile(content, key, group, at, problems))
}

function fromFile(content: Content, key: string, group: FileGroup, at: Location, problems: Problems): Attachment[] {
  if (content.size <= LIMITS.fileBytes) return [{ group, name: posix.basename(content.label), content, key, at }]
  const sizes = `${formatBytes(content.size)}, over the limit of ${formatBytes(LIMITS.fileBytes)}`
  problems.error(`${key}: ${content.label} is ${sizes}. Compress or split it.`, at)
  return []
}

function atMostOne(attachments: Attachment[], problems: Problems): Attachment[] {
  const [first, second] = attachments
  if (!first || !second) return attachments
  const labels = attachments.map(({ content }) => content.label)
  const { key, at } = first
  problems.error(`${key}: the gallery takes exactly one file, but this names ${listSome(labels, 5)}. Name one.`, at)
  return []
}

function fromText({ values, where }: ProductEntry): Attachment[] {
  if (values.html_image === undefined || !where.html_image) return []
  const bytes = Buffer.from(values.html_image.trim() && values.html_image)
  const content = keepGenerated('the HTML', bytes)
  return [{ group: 'html', name: nameHtml(bytes), content, key: 'html_image', at: where.html_image }]
}

/** The file name that oda_api gives to an HTML image that is passed as text. */
function nameHtml(bytes: Buffer): string {
  return `additional_html_file_${createHash('md5').update(bytes).digest('hex').slice(0, 8)}.html`
}
