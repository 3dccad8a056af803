import { posix } from 'node:path'
import type { JsonObject } from '../common/json.js'
import { InputError } from '../common/problems.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import { type Cell, describeCell, displaysOf, joinLines } from './cell.js'
import { joinHtml, showsInteractivePlot, visibleHtml } from './html-output.js'
import type { Notebook } from './notebook.js'

const PICTURE_TYPES = ['image/png', 'image/jpeg', 'image/gif']

/** A file that a notebook holds. */
export interface Extracted {
  name: string
  bytes: Buffer
}

export type OutputKind = 'image' | 'html'

/**
 * The picture or the HTML that a cell shows. `choice` is the cell's tag, its id or its `# gallery:` comment, tried in
 * that order, or else `auto`.
 */
export function cellOutput(notebook: Notebook, choice: string, kind: OutputKind): Extracted {
  const displays = chooseCells(notebook, choice, kind).flatMap(displaysOf)
  const stem = posix.basename(notebook.label, '.ipynb')
  return fromDisplays(displays, kind, notebook, stem, `the cell ${quote(choice)} of ${notebook.label}`)
}

/** The one picture, or the one HTML page, among some outputs. */
export function fromDisplays(
  displays: JsonObject[],
  kind: OutputKind,
  notebook: Notebook,
  stem: string,
  subject: string
): Extracted {
  const html = kind === 'html' ? joinHtml(displays, notebook, subject) : undefined
  if (html !== undefined) return { name: `${stem}.html`, bytes: Buffer.from(html) }
  const pictures = kind === 'image' ? picturesIn(displays) : []
  const [first] = pictures
  if (first && pictures.length === 1) {
    return { name: `${stem}.${posix.basename(first.mediaType)}`, bytes: Buffer.from(first.base64, 'base64') }
  }

  const found = kind === 'image' ? pictures.length : visibleHtml(displays).length
  const has = `${subject} has ${found || 'no'} outputs of type ${kind === 'image' ? PICTURE_TYPES.join(' or ') : 'text/html'}`
  const types = listSome([...new Set(displays.flatMap(Object.keys))])
  throw new InputError(
    found ? `${has}. Make it show one.` : `${has}. Make it show one; the types it has are: ${types}.`
  )
}

/** A cell that ends in its figure shows the same picture twice, which counts once. */
export function picturesIn(displays: JsonObject[]): { mediaType: string; base64: string }[] {
  const found = new Map<string, string>()
  for (const display of displays) {
    const mediaType = PICTURE_TYPES.find(type => type in display)
    if (mediaType) found.set(joinLines(display[mediaType]), mediaType)
  }
  return [...found].map(([base64, mediaType]) => ({ base64, mediaType }))
}

function chooseCells({ label, cells }: Notebook, choice: string, kind: OutputKind): Cell[] {
  const ways = [(cell: Cell) => cell.tags, (cell: Cell) => [cell.id], markersOf]
  const chosen = ways
    .map(namesOf => cells.filter(cell => namesOf(cell).includes(choice)))
    .find(({ length }) => length > 0)
  if (chosen) return chosen
  const markIt = `Put the line "# gallery: ${choice === 'auto' ? 'plot' : choice}" into the cell that you mean`
  if (choice !== 'auto') {
    const names = [...new Set(cells.flatMap(cell => [...cell.tags, ...markersOf(cell)]))]
    throw new InputError(
      `no cell of ${label} has the tag, id or comment ${quote(choice)}.${didYouMean(choice, names)} ` +
        `Its tags are: ${listSome(names)}. ${markIt}.`
    )
  }

  const count = (some: Cell[]): number => {
    const displays = some.flatMap(displaysOf)
    return kind === 'image'
      ? picturesIn(displays).length
      : visibleHtml(displays).length || Number(showsInteractivePlot(displays))
  }
  const showing = cells.filter(cell => count([cell]) > 0)
  if (showing.length === 1 || (kind === 'image' && count(showing) === 1)) return showing
  const noun = kind === 'image' ? 'picture' : 'HTML output'
  if (showing.length === 0) throw new InputError(`${label} shows no ${noun}. Make it show one.`)
  throw new InputError(
    `${label} shows more than one ${noun}: in ${listSome(showing.map(describeCell), 10)}. ${markIt}, and write plot instead of auto.`
  )
}

/** The names in a cell's `# gallery:` comments. They stand in for tags in editors that have none, such as Colab. */
export function markersOf({ isCode, source }: Cell): string[] {
  return isCode ? [...source.matchAll(/^[ \t]*# ?gallery:(.+)$/gim)].map(([, name = '']) => name.trim()) : []
}
