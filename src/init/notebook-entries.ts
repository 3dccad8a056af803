import { posix } from 'node:path'
import { groupBy } from '../common/maps.js'
import { shorten } from '../common/text.js'
import { pythonToSaveAsFits } from '../notebook/scrap-file.js'
import type { FoundNotebook } from './notebooks.js'
import type { Output } from './outputs.js'
import { commentedOut, type Entry, keyLine } from './yaml.js'

/** Lower than the limit for a title, to leave room for the summary after the heading. */
const MAX_BEFORE_SUMMARY = 70
const MAX_TITLE = 250

const KEY_STARTS: Record<string, string> = { picture: 'gallery_image', html: 'html_image', data: 'fits_file' }

/** For each kind of declared output that cannot be published as it is: why, and what to do. */
const ADVICE: Partial<Record<Output['kind'], (name: string) => string>> = {
  'other picture': name => `${name} is in a format that the gallery does not take, such as PDF. Save a PNG as well.`,
  pickle: name =>
    `${name} is stored as a pickle. Add ${name}_file to fits_file_scrap, and end the outputs cell with: ${pythonToSaveAsFits(name)}`,
  'bare table': name => `${name} can go in fits_file_scrap once you convert it to an ODAAstropyTable.`,
  'other file': name => `${name} names a file. If the gallery accepts that type of file, add it to fits_file_scrap.`,
  unknown: name =>
    `init cannot tell what ${name} holds. A picture goes in gallery_image_scrap, a file in fits_file_scrap, and a text or number in \${scraps.${name}}.`
}

/**
 * An entry for each figure. Only what a notebook declares in its outputs cell is known to be a result, so all other
 * entries are drafts.
 * @param isAlone true if no other notebook has entries, so that titles cannot be confused
 */
export function notebookEntries(notebook: FoundNotebook, isAlone: boolean): Entry[] {
  const { path, executed, runner, outputs, parameters } = notebook
  const has = (key: string): boolean => parameters.some(line => line.startsWith(`${key}:`))
  const [hasSource, hasPeriodOrBand] = [has('src_name'), has('T1') || has('e1_kev')]
  const hasSummary = hasSource || hasPeriodOrBand
  const advice = commentedOut(outputs.flatMap(({ kind, name }) => ADVICE[kind]?.(name) ?? []))

  return groupIntoProducts(outputs).map((product, index) => {
    const [main] = product as [Output]
    const isActive = index === 0 && main.from === 'scrap' && hasSummary
    const start = main.heading ?? posix.basename(path, '.ipynb').replaceAll('_', ' ')
    const title = hasSummary ? `${shorten(start, MAX_BEFORE_SUMMARY)}: \${summary}` : shorten(start, MAX_TITLE)
    const isSummaryEnough = isActive && isAlone && hasSource && hasPeriodOrBand
    const lines = [
      ...(isSummaryEnough ? [] : [keyLine('product_title', title)]),
      keyLine('notebook', path),
      ...(runner === 'none' ? [] : [keyLine('executed_notebook', executed)]),
      ...parameters,
      ...outputLines(product),
      ...advice
    ]
    // The comments are about the whole notebook, so only its first entry has them.
    const kept = lines.filter(line => index === 0 || !line.startsWith('#'))
    return { name: nameOf(main, path, index), lines: kept, isDraft: !isActive }
  })
}

function outputLines(product: Output[]): string[] {
  return [...groupBy(product, ({ kind, from }) => `${KEY_STARTS[kind]}_${from}`)].map(([key, outputs]) => {
    const names = outputs.map(({ name }) => name)
    return keyLine(key, key.startsWith('fits') ? names : names.join())
  })
}

/**
 * A product has one picture and one HTML image. The data go with the first of them if all are declared, or if there is
 * no other figure that they could belong to.
 */
function groupIntoProducts(outputs: Output[]): Output[][] {
  const [pictures = [], pages = [], data = []] = ['picture', 'html', 'data'].map(kind =>
    outputs.filter(output => output.kind === kind)
  )
  const isDeclared = [...pictures, ...pages, ...data].some(({ from }) => from === 'scrap')
  const belongsToFirst = (output: Output): boolean => (isDeclared ? output.from === 'scrap' : pictures.length < 2)
  const first = [...[pictures[0] ?? [], pages[0] ?? []].flat().filter(belongsToFirst), ...data]
  const others = [...pictures, ...pages].filter(output => !first.includes(output))
  return [first, ...others.map(output => [output])].filter(({ length }) => length > 0)
}

/** The name determines the id, so it comes from a cell's number only if the cell has nothing that lasts longer. */
function nameOf({ from, name, savedAs }: Output, notebook: string, index: number): string {
  const base = notebook.replace(/\.ipynb$/, '')
  if (from === 'path') return name
  if (from === 'scrap' && index === 0) return base.replace(/^notebooks\//, '')
  const lasting = savedAs ? name.replace(/^\d+/, () => posix.basename(savedAs)) : name
  return `${base}/${lasting.replace(/\[(\d+)\]$/, '-$1')}`
}
