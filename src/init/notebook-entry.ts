import { posix } from 'node:path'
import { asFitsFile } from '../notebook/scrap-file.js'
import { executionCommands } from './commands.js'
import type { FoundNotebook } from './notebooks.js'
import { isPublishable, type Output } from './outputs.js'
import { parameterLines } from './parameters.js'
import { commentedOut, keyLine, listItem } from './yaml.js'

/** A notebook that would give a product neither a picture nor a file is not run. */
export function publishesSomething({ outputs }: FoundNotebook): boolean {
  return outputs.some(isPublishable)
}

/** @param isAlone no other notebook gives a product, whose title could be the same */
export function notebookEntry(notebook: FoundNotebook, isAlone: boolean): string[] {
  const { path, executed, cells } = notebook
  const parameters = parameterLines(cells)
  const entry = listItem([
    keyLine('name', path.replace(/^notebooks\/|\.ipynb$/g, ''), 'decides the id: keep it once published'),
    keyLine('notebook', path),
    keyLine('executed_notebook', executed),
    ...titleLines(notebook, parameters, isAlone),
    '# product_type: such as isgri_image, isgri_lc or isgri_spectrum',
    ...(parameters.some(line => line.includes('src_name')) ? [] : ['# src_name: such as Crab']),
    ...parameters,
    ...outputLines(notebook)
  ])
  if (publishesSomething(notebook)) return entry
  return commentedOut([
    `${path} has no picture or data file that can be published yet. Add one as the last lines below say,`,
    `uncomment the entry, and have CI run: ${executionCommands([notebook]).join(' && ')}`,
    ...entry
  ])
}

/**
 * `${summary}` does not say what a notebook makes. Where titles could be confused, the notebook's heading or name
 * leads.
 */
function titleLines({ path, cells }: FoundNotebook, parameters: string[], isAlone: boolean): string[] {
  const firstText = cells.find(({ isCode }) => !isCode)?.source ?? ''
  // The gallery shows neither Markdown nor LaTeX.
  const heading = /^# +([^\n$<[*`]{1,70})$/m.exec(firstText.trim().split('\n')[0] ?? '')?.[1]?.trim()
  const has = (...keys: string[]): boolean => parameters.some(line => keys.some(key => line.startsWith(`${key}:`)))
  if (!has('src_name', 'T1', 'e1_kev')) {
    return [
      heading
        ? keyLine('product_title', heading)
        : '# product_title: write one, since the summary would be only the name'
    ]
  }
  if (isAlone && has('src_name') && has('T1', 'e1_kev') && !heading) return []
  return [keyLine('product_title', `${heading ?? stemOf(path).replaceAll('_', ' ')}: \${summary}`)]
}

function outputLines({ path, outputs, isWorkflow }: FoundNotebook): string[] {
  const of = (kind: Output['kind']): Output[] => outputs.filter(output => output.kind === kind)
  const namesOf = (kind: Output['kind']): string[] => of(kind).map(({ name }) => name)
  const [pictures, data] = [namedLikeFirst(of('picture'), stemOf(path)), of('data')]
  const missing = MISSING[isWorkflow ? 'nbrun' : 'papermill']
  const hasOtherData = namesOf('pickle').length + namesOf('bare table').length + namesOf('other file').length > 0
  return [
    ...(pictures.length > 0 ? alternatives('gallery_image', pictures) : [missing.picture]),
    ...namesOf('other picture').map(name => `# ${name} can be the picture once it is saved as a PNG, JPEG or GIF.`),
    ...alternatives('html_image', of('html')),
    ...(data[0] ? [keyLine(`fits_file_${data[0].from}`, namesOf('data'))] : hasOtherData ? [] : [missing.data]),
    ...namesOf('pickle').flatMap(name => [
      `# ${name} is stored as a pickle. Add ${name}_file to fits_file_scrap, and end the outputs cell with:`,
      `#   ${asFitsFile(name)}`
    ]),
    ...namesOf('bare table').map(name => `# ${name} can go in fits_file_scrap once it is made an ODAAstropyTable.`),
    ...namesOf('other file').map(
      name => `# ${name} names a file. If the gallery takes its kind, add it to fits_file_scrap.`
    ),
    ...namesOf('value').map(
      name => `# ${name} seems to be no file. A text or number can go in a value as \${scraps.${name}}.`
    )
  ]
}

const MISSING = {
  nbrun: {
    picture: '# gallery_image_scrap: picture # once the outputs cell has: picture = "the name of a PNG file"',
    data: '# fits_file_scrap: [data] # once the outputs cell has: data = "the name of a FITS file"'
  },
  papermill: {
    picture: '# gallery_image_cell: plot # once the cell that shows the picture has the line: # gallery: plot',
    data: '# fits_file_path: data.fits # a file that the notebook writes'
  }
}

/** A product has only one picture and one HTML image, so all candidates but the first are commented out. */
function alternatives(keyStart: string, outputs: Output[]): string[] {
  return outputs.map(({ from, name }, index) =>
    index === 0 ? keyLine(`${keyStart}_${from}`, name) : `# ${keyLine(`${keyStart}_${from}`, name, 'instead')}`
  )
}

/** Of the pictures of spectrum.ipynb, one with "spec" in its name is likely the result. */
function namedLikeFirst(outputs: Output[], stem: string): Output[] {
  const starts = stem.toLowerCase().match(/(?<![a-z])[a-z]{4}/g) ?? []
  const isAlike = ({ name }: Output): boolean =>
    starts.some(start => posix.basename(name).toLowerCase().includes(start))
  return outputs.toSorted((a, b) => Number(isAlike(b)) - Number(isAlike(a)))
}

function stemOf(path: string): string {
  return posix.basename(path, '.ipynb')
}
