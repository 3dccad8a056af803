import { posix } from 'node:path'
import { chooseHdu } from '../fits/choose.js'
import type { FitsSource } from '../fits/data.js'
import { aboutFile } from '../manifest/from-fits.js'
import { InputError, type ProblemList, Problems } from '../problems.js'
import type { Content } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import type { Attachment } from './attachments.js'
import { checkAgainstData } from './contradictions.js'
import type { Drawing } from './drawing.js'
import type { CheckedFile, Inspector } from './inspect.js'
import type { Product } from './product.js'

type FitsFile = Omit<FitsSource, 'hdu'>

/** Reads and checks a product's files, and draws its picture if it has none of its own. */
export async function prepareFiles(
  product: Product,
  inspector: Inspector
): Promise<{ files: CheckedFile[]; problems: ProblemList }> {
  const { entry, attachments, drawing } = product
  const problems = new Problems()
  // What is wrong with a file that cannot be read as FITS is reported by the check below.
  const readIfFits = (content: Content): Promise<FitsFile[]> =>
    inspector.readFits(content).then(
      fits => [{ ...fits, content }],
      () => []
    )
  const data = (
    await Promise.all(attachments.flatMap(({ group, content }) => (group === 'fits' ? readIfFits(content) : [])))
  ).flat()
  checkAgainstData(entry, data, problems)

  const picture = drawing ? await drawPicture(drawing, data, inspector, problems) : []
  const checked = await inspector.check([...picture, ...attachments])
  return { files: checked.files, problems: new Problems(problems, checked.problems) }
}

async function drawPicture(
  drawing: Drawing,
  data: FitsFile[],
  inspector: Inspector,
  problems: Problems
): Promise<Attachment[]> {
  const { file, selector, title, key, at } = drawing
  let source: FitsSource
  try {
    const fits = await inspector.readFits(file)
    source = { ...fits, content: file, hdu: aboutFile(file, () => chooseHdu(fits.hdus, selector)) }
  } catch (error) {
    return problems.record(error, at, key) ?? []
  }

  const { draw } = await import('../draw/index.js')
  const responses = data.filter(({ content }) => content !== file).map(fits => ({ ...fits, hdu: chooseHdu(fits.hdus) }))
  try {
    const content = keepGenerated(`the picture drawn from ${file.label}`, await draw(source, { title, responses }))
    const name = posix.basename(file.label).replace(/(\.[^.]*)?(\.(gz|fz))?$/i, '.png')
    return [{ group: 'image', name, content, key, at }]
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const reason = error.message.startsWith(file.label) ? error.message : `${file.label} ${error.message}`
    problems.warning(`${key}: ${reason} The product gets no picture.`, at)
    return []
  }
}
