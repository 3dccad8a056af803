import { posix } from 'node:path'
import type { JsonObject } from '../common/json.js'
import { InputError } from '../common/problems.js'
import { count, didYouMean, listSome, quote } from '../common/text.js'
import { type Cell, describeCell, displaysOf, joinLines } from './cell.js'
import { joinHtml, showsInteractivePlot, visibleHtml } from './html-output.js'
import type { Notebook } from './notebook.js'

const PICTURE_TYPES = ['image/png', 'image/jpeg', 'image/gif']

/** A file extracted from a notebook's outputs. */
export interface ExtractedFile {
  name: string
  bytes: Buffer
}

type Picture = [base64: string, mediaType: string]

export type OutputKind = 'image' | 'html'

/**
 * The picture or the HTML that a cell shows. `choice` is the cell's tag, id, `# gallery:` comment or number, tried in
 * that order, or else `auto`. If the cell shows several pictures, a suffix selects one of them, as in `plot[2]`.
 */
export function cellOutput(notebook: Notebook, choice: string, kind: OutputKind): ExtractedFile {
  const canSelect = kind === 'image' && cellsNamed(notebook.cells, choice).length === 0
  const [, name = choice, selector] = (canSelect && /^(.+)\[(\d+)\]$/.exec(choice)) || []
  const displays = chooseCells(notebook, name, kind).flatMap(displaysOf)
  const stem = posix.basename(notebook.label, '.ipynb')
  const subject = `the cell ${quote(name)} of ${notebook.label}`
  const pictures = kind === 'image' ? picturesIn(displays) : []
  if (!selector && pictures.length < 2) return fromDisplays(displays, kind, notebook, stem, subject)
  const picture = pictures[Number(selector) - 1]
  if (picture) return pictureFile(picture, stem)
  const advice = pictures.length > 0 ? ` Choose one by its number, as in ${name}[${pictures.length}].` : ''
  throw new InputError(`${subject} shows ${count(pictures.length, 'picture')}.${advice}`)
}

export function countPictures(cell: Cell): number {
  return picturesIn(displaysOf(cell)).length
}

/** A name that selects only this cell. Unlike its number, it stays valid when other cells are inserted before it. */
export function stableNameOf(cell: Cell, cells: Cell[]): string | undefined {
  return [...pictureMarkersOf(cell), ...cell.ids, ...cell.tags].find(name => {
    const [first, second] = cellsNamed(cells, name)
    return first === cell && !second
  })
}

/** Extracts the only picture, or the only HTML page, from some outputs. Throws unless there is exactly one. */
export function fromDisplays(
  displays: JsonObject[],
  kind: OutputKind,
  notebook: Notebook,
  stem: string,
  subject: string
): ExtractedFile {
  const html = kind === 'html' ? joinHtml(displays, notebook, subject) : undefined
  if (html !== undefined) return { name: `${stem}.html`, bytes: Buffer.from(html) }
  const pictures = kind === 'image' ? picturesIn(displays) : []
  const [first] = pictures
  if (first && pictures.length === 1) return pictureFile(first, stem)

  const found = kind === 'image' ? pictures.length : visibleHtml(displays).length
  const has = `${subject} has ${found || 'no'} outputs of type ${kind === 'image' ? PICTURE_TYPES.join(' or ') : 'text/html'}`
  const types = listSome([...new Set(displays.flatMap(Object.keys))])
  throw new InputError(
    found ? `${has}. Make it show one.` : `${has}. Make it show one; the types it has are: ${types}.`
  )
}

function pictureFile([base64, mediaType]: Picture, stem: string): ExtractedFile {
  return { name: `${stem}.${posix.basename(mediaType)}`, bytes: Buffer.from(base64, 'base64') }
}

/** Identical pictures count once, because a cell whose last expression is its figure shows that figure twice. */
function picturesIn(displays: JsonObject[]): Picture[] {
  const found = new Map<string, string>()
  for (const display of displays) {
    const mediaType = PICTURE_TYPES.find(type => type in display)
    if (mediaType) found.set(joinLines(display[mediaType]), mediaType)
  }
  return [...found]
}

function cellsNamed(cells: Cell[], name: string): Cell[] {
  const ways = [
    (cell: Cell) => cell.tags,
    (cell: Cell) => cell.ids,
    galleryCommentsOf,
    (cell: Cell) => [String(cell.number)]
  ]
  const matches = ways.map(namesOf => cells.filter(cell => namesOf(cell).includes(name)))
  return matches.find(({ length }) => length > 0) ?? []
}

function chooseCells({ label, cells }: Notebook, choice: string, kind: OutputKind): Cell[] {
  const chosen = cellsNamed(cells, choice)
  if (chosen.length > 0) return chosen
  const howToChoose = `Write the number of the cell that you mean, or put the line "# gallery: ${choice === 'auto' ? 'plot' : choice}" into it`
  if (choice !== 'auto') {
    const names = [...new Set(cells.flatMap(cell => [...cell.tags, ...galleryCommentsOf(cell)]))]
    throw new InputError(
      `no cell of ${label} has the tag, id, comment or number ${quote(choice)}.${didYouMean(choice, names)} ` +
        `Its tags and comments are: ${listSome(names)}. ${howToChoose}.`
    )
  }

  const countOutputs = (some: Cell[]): number => {
    const displays = some.flatMap(displaysOf)
    return kind === 'image'
      ? picturesIn(displays).length
      : visibleHtml(displays).length || Number(showsInteractivePlot(displays))
  }
  const showing = cells.filter(cell => countOutputs([cell]) > 0)
  if (showing.length === 1 || (kind === 'image' && countOutputs(showing) === 1)) return showing
  const noun = kind === 'image' ? 'picture' : 'HTML output'
  if (showing.length === 0) throw new InputError(`${label} shows no ${noun}. Make it show one.`)
  throw new InputError(
    `${label} shows more than one ${noun}: in ${listSome(showing.map(describeCell), 10)}. ${howToChoose} and write plot instead of auto.`
  )
}

/** The names in a cell's `# gallery:` comments. These replace tags in editors without cell tags, such as Colab. */
function galleryCommentsOf({ isCode, source }: Cell): string[] {
  return isCode ? [...source.matchAll(/^[ \t]*# ?gallery:(.+)$/gim)].map(([, name = '']) => name.trim()) : []
}

/** The tags and comments by which a user has marked a cell as the one with the picture. */
export function pictureMarkersOf(cell: Cell): string[] {
  return [...cell.tags.filter(tag => /image|plot|figure/i.test(tag)), ...galleryCommentsOf(cell)]
}
