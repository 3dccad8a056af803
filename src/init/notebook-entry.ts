import { posix } from 'node:path'
import { shorten } from '../common/text.js'
import { type Cell, describeCell } from '../notebook/cell.js'
import { pythonToSaveAsFits } from '../notebook/scrap-file.js'
import { executionCommands } from './commands.js'
import type { FoundNotebook } from './notebooks.js'
import { isPublishable, type Output } from './outputs.js'
import { parameterLines } from './parameters.js'
import { commentedOut, keyLine, listItem } from './yaml.js'

/** Lower than the limit for a title, to leave room for the summary after the heading. */
const MAX_HEADING_CHARACTERS = 70
const MAX_TITLE_CHARACTERS = 250
/** Images, the addresses of links, HTML tags, LaTeX's font commands, and the characters of Markdown and LaTeX. */
const MARKUP = /!\[.*?\]|(?<=\])\(.*?\)|<\/?[a-z].*?>|\\(rm|mathrm|text)\b|[*`$\\{}[\]]|#+ *$/g

/** For each kind of output that cannot be published as it is: why, and what to do. */
const ADVICE: Partial<Record<Output['kind'], (name: string) => string>> = {
  'other picture': name =>
    `${name} is a PDF, an SVG or another format that the gallery does not take. Save a PNG as well, as in plt.savefig("plot.png").`,
  pickle: name =>
    `${name} is stored as a pickle. Add ${name}_file to fits_file_scrap, and end the outputs cell with: ${pythonToSaveAsFits(name)}`,
  'bare table': name => `${name} can go in fits_file_scrap once you convert it to an ODAAstropyTable.`,
  'other file': name => `${name} names a file. If the gallery accepts that type of file, add it to fits_file_scrap.`,
  'not committed': name =>
    `${name} is written by the notebook, but is not in the repository. Commit it, and add it to the entry.`,
  unknown: name =>
    `init cannot tell what ${name} holds. A picture goes in gallery_image_scrap, a file in fits_file_scrap, and a text or number in \${scraps.${name}}.`
}

const PLACEHOLDERS = {
  scrap: {
    picture: '# gallery_image_scrap: picture # once the outputs cell has: picture = "the name of a PNG file"',
    data: '# fits_file_scrap: [data] # once the outputs cell has: data = "the name of a FITS file"'
  },
  other: {
    picture: '# gallery_image_cell: plot # once the cell that shows the picture has the line: # gallery: plot',
    data: '# fits_file_path: data.fits # the data behind the picture'
  }
}

/**
 * Whether the notebook has a picture or a file to publish. If not, its entry is commented out, and CI does not run it.
 */
export function publishesSomething({ outputs }: FoundNotebook): boolean {
  return outputs.some(isPublishable)
}

/** A sentence for each output of a notebook that its entry leaves out. */
export function explainLeftOut({ outputs }: FoundNotebook): string[] {
  return outputs.flatMap(({ kind, name }) => ADVICE[kind]?.(name) ?? [])
}

/** @param isAlone true if at most one notebook publishes a product, so that titles cannot be confused */
export function notebookEntry(notebook: FoundNotebook, isAlone: boolean): string[] {
  const { path, executed, cells, runner } = notebook
  const parameters = parameterLines(cells)
  const entry = listItem([
    keyLine(
      'name',
      path.replace(/^notebooks\/|\.ipynb$/g, ''),
      'determines the id, so do not change it after publishing'
    ),
    ...(runner === 'none'
      ? [keyLine('notebook', path, 'CI does not run this notebook: the picture saved in it is published')]
      : [keyLine('notebook', path), keyLine('executed_notebook', executed)]),
    ...titleLines(notebook, parameters, isAlone),
    '# product_type: such as isgri_image, isgri_lc or isgri_spectrum',
    ...(parameters.some(line => line.includes('src_name')) ? [] : ['# src_name: such as Crab']),
    ...parameters,
    ...outputLines(notebook)
  ])
  if (publishesSomething(notebook)) return entry
  return commentedOut([
    `init found no picture or data file to publish in ${path}. Add one as the comments in the entry below explain,`,
    `uncomment the entry, and have CI run: ${executionCommands([notebook]).join(' && ')}`,
    ...entry
  ])
}

/**
 * `${summary}` does not say what a notebook computes. So the title starts with the notebook's first heading, or with
 * its file name if the summary alone could be ambiguous.
 */
function titleLines({ path, cells, runner }: FoundNotebook, parameters: string[], isAlone: boolean): string[] {
  // In a notebook that is written to be run, lower headings are mostly steps, such as "Imports".
  const heading = firstHeading(cells, runner === 'none' ? 6 : 1)
  const has = (...keys: string[]): boolean => parameters.some(line => keys.some(key => line.startsWith(`${key}:`)))
  if (!has('src_name', 'T1', 'e1_kev')) {
    return [
      heading
        ? keyLine('product_title', shorten(heading, MAX_TITLE_CHARACTERS))
        : "# product_title: write a title, since the default title would be only the entry's name"
    ]
  }
  if (isAlone && has('src_name') && has('T1', 'e1_kev') && !heading) return []
  const start = heading ?? posix.basename(path, '.ipynb').replaceAll('_', ' ')
  return [keyLine('product_title', `${shorten(start, MAX_HEADING_CHARACTERS)}: \${summary}`)]
}

/** The first heading as plain text, because the gallery shows neither Markdown, HTML nor LaTeX. */
function firstHeading(cells: Cell[], lowestLevel: number): string | undefined {
  const markdown = cells.flatMap(({ isCode, source }) => (isCode ? [] : source.replace(/```[^]*?```/g, ''))).join('\n')
  const forms = [`^ {0,3}#{1,${lowestLevel}} +(.+)`, '^(.+)\\n=+ *$', `<h[1-${lowestLevel}]\\b[^>]*>([^]*?)</h\\d>`]
  const heading = new RegExp(forms.join('|'), 'im').exec(markdown)?.slice(1).find(Boolean)
  return heading?.replace(MARKUP, '').replace(/\s+/g, ' ').trim() || undefined
}

function outputLines(notebook: FoundNotebook): string[] {
  const of = (kind: Output['kind']): Output[] => notebook.outputs.filter(output => output.kind === kind)
  const [pictures, data, leftOut] = [of('picture'), of('data'), explainLeftOut(notebook)]
  const placeholder = PLACEHOLDERS[notebook.runner === 'nbrun' ? 'scrap' : 'other']
  const names = data.map(({ name }) => name)
  return [
    ...(pictures.length > 0 ? alternatives('gallery_image', pictures) : [placeholder.picture]),
    ...alternatives('html_image', of('html')),
    data[0] ? keyLine(`fits_file_${data[0].from}`, names) : placeholder.data,
    ...commentedOut(leftOut)
  ]
}

/** A product has only one picture and one HTML image, so all candidates but the first are commented out. */
function alternatives(keyStart: string, outputs: Output[]): string[] {
  return outputs.map(({ from, name, cell }, index) => {
    const comment = [index > 0 && 'instead', cell && describeCell(cell)].filter(Boolean).join(': ')
    return `${index > 0 ? '# ' : ''}${keyLine(`${keyStart}_${from}`, name, comment)}`
  })
}
