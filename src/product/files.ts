import { type ProblemList, Problems } from '../problems.js'
import type { Content } from '../workspace/content.js'
import { checkAgainstData } from './contradictions.js'
import { drawPicture, type FitsFile } from './drawing.js'
import type { CheckedFile, Inspector } from './inspect.js'
import type { Product } from './product.js'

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
