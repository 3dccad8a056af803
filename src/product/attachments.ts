import { createHash } from 'node:crypto'
import { posix } from 'node:path'
import type { FileGroup } from '../gallery/form.js'
import { LIMITS } from '../limits.js'
import type { AnyEntry, ObservationEntry, ProductEntry } from '../manifest/entry.js'
import { ALTERNATIVES } from '../manifest/keys.js'
import { cellOutput } from '../notebook/notebook.js'
import { InputError, type Location, type Problems } from '../problems.js'
import { formatBytes, listSome } from '../text.js'
import { type Content, inMemory } from '../workspace/content.js'
import type { Workspace } from '../workspace/workspace.js'

export interface Attachment {
  group: FileGroup
  /** The file name that the gallery gets. */
  name: string
  content: Content
  /** The key that asked for it, and its place. */
  key: string
  at: Location
}

type PathKey = 'gallery_image_path' | 'fits_file_path' | 'html_image_path' | 'yaml_file_path'

export function productAttachments(entry: ProductEntry, workspace: Workspace, problems: Problems): Attachment[] {
  for (const group of ALTERNATIVES) {
    const [first, second] = group.filter(key => entry.where[key])
    if (second) problems.error(`${first} and ${second} both give the same image. Keep one.`, entry.where[second])
  }
  const files = (key: PathKey, group: FileGroup): Attachment[] => fromPaths(entry, key, group, workspace, problems)
  return [
    ...atMostOne(files('gallery_image_path', 'image'), problems),
    ...fromCell(entry, 'gallery_image_cell', 'image', problems),
    ...files('fits_file_path', 'fits'),
    ...atMostOne(files('html_image_path', 'html'), problems),
    ...fromCell(entry, 'html_image_cell', 'html', problems),
    ...fromText(entry),
    ...files('yaml_file_path', 'yaml')
  ]
}

export function observationAttachments(
  entry: ObservationEntry,
  workspace: Workspace,
  problems: Problems
): Attachment[] {
  return fromPaths(entry, 'yaml_file_path', 'yaml', workspace, problems)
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
  const names = new Set<string>()
  return [...new Set(found)].flatMap(content => {
    if (content.size > LIMITS.fileBytes) {
      const sizes = `${formatBytes(content.size)}, over the limit of ${formatBytes(LIMITS.fileBytes)}`
      problems.error(`${key}: ${content.label} is ${sizes}. Compress or split it.`, at)
      return []
    }
    const name = posix.basename(content.label)
    if (names.has(name)) {
      problems.warning(`${key}: two files are called ${name}, and the gallery shows no folders. Rename one.`, at)
    }
    names.add(name)
    return [{ group, name, content, key, at }]
  })
}

function atMostOne(attachments: Attachment[], problems: Problems): Attachment[] {
  const [first, second] = attachments
  if (!first || !second) return attachments
  const labels = listSome(
    attachments.map(({ content }) => content.label),
    5
  )
  problems.error(`${first.key}: the gallery takes exactly one file, but this names ${labels}. Name one.`, first.at)
  return []
}

function fromText({ values, where }: ProductEntry): Attachment[] {
  if (values.html_image === undefined || !where.html_image) return []
  const content = inMemory('the HTML', Buffer.from(values.html_image))
  return [{ group: 'html', name: nameHtml(content.bytes), content, key: 'html_image', at: where.html_image }]
}

function fromCell(
  entry: ProductEntry,
  key: 'gallery_image_cell' | 'html_image_cell',
  group: FileGroup,
  problems: Problems
): Attachment[] {
  const { values, where, executed } = entry
  const [tag, at] = [values[key], where[key]]
  if (!tag || !at || executed?.failure) return []
  const extract = (): Attachment[] => {
    if (!where.executed_notebook) throw new InputError('a cell needs a notebook. Add executed_notebook to the product.')
    if (!executed) return []
    const mediaTypes = group === 'html' ? ['text/html'] : ['image/png', 'image/jpeg', 'image/gif']
    const { mediaType, text } = cellOutput(executed, tag, mediaTypes)
    const bytes = Buffer.from(text, group === 'html' ? 'utf8' : 'base64')
    const name = `${posix.basename(executed.label, '.ipynb')}.${posix.basename(mediaType)}`
    return [{ group, name, content: inMemory(`cell ${tag} of ${executed.label}`, bytes), key, at }]
  }
  return problems.attempt(extract, at, key) ?? []
}

/** The name that oda_api gives an HTML text. */
function nameHtml(bytes: Buffer): string {
  return `additional_html_file_${createHash('md5').update(bytes).digest('hex').slice(0, 8)}.html`
}
