import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError, type ProblemList, Problems } from '../common/problems.js'
import { ASSETS, readAsset } from '../draw/assets.js'
import type { FitsFile } from '../fits/data.js'
import { checkAgainstData, type SourceInData, sourcesInData } from './contradictions.js'
import { type Drawing, drawPicture } from './drawing.js'
import type { CheckedFile } from './file.js'
import type { Inspector } from './inspect.js'
import type { Product } from './product.js'
import { withHash } from './stored-names.js'

/** The product's current picture on the gallery, according to the receipt. */
interface PublishedPicture {
  name: string
  size: number
  sha256: string
  drawn_from?: string
}

interface Prepared {
  files: CheckedFile[]
  sources: SourceInData[]
  problems: ProblemList
}

let codeHash: string | undefined

/**
 * Reads and checks a product's files, and draws its picture if it has none of its own.
 * @param publishedPicture the gallery's picture, which is not drawn again if its inputs are the same
 */
export async function prepareFiles(
  product: Product,
  inspector: Inspector,
  publishedPicture?: Promise<PublishedPicture | undefined>
): Promise<Prepared> {
  const { entry, attachments, drawing } = product
  const problems = new Problems()
  // Errors are ignored here. `inspector.check` below reports any problem with a file that cannot be read as FITS.
  const dataFiles = attachments.filter(({ group }) => group === 'fits')
  const data = (await Promise.all(dataFiles.map(({ content }) => inspector.readFits(content).catch(() => [])))).flat()
  checkAgainstData(entry, data, problems)

  const drawnFrom = drawing && (await hashInputs(drawing, data, inspector))
  const published = drawing && (await publishedPicture)
  // A product with an HTML image is always redrawn, because the HTML may load the picture, and must then be rewritten
  // with the picture's hash.
  const isUpToDate =
    drawnFrom && published?.drawn_from === drawnFrom && attachments.every(({ group }) => group !== 'html')
  const drawingProblems = new Problems()
  const picture = drawing && !isUpToDate ? await drawPicture(drawing, data, inspector, drawingProblems) : []
  const checked = await inspector.check([...picture, ...attachments])

  // A picture with warnings is drawn every time, or the warnings would vanish in the next run.
  const maySkip = picture.length > 0 && drawingProblems.list.length === 0
  const files = checked.files.map(file => (maySkip && file.group === 'image' ? { ...file, drawnFrom } : file))
  if (drawing && isUpToDate) files.unshift(deferredPicture(published, drawing, () => prepareFiles(product, inspector)))
  return {
    files,
    sources: sourcesInData(entry, data),
    problems: new Problems(problems, drawingProblems, checked.problems)
  }
}

function deferredPicture(
  published: PublishedPicture,
  { file, key, at }: Drawing,
  prepare: () => Promise<Prepared>
): CheckedFile {
  const { name, size, sha256, drawn_from: drawnFrom } = published
  const content = { label: `the picture drawn from ${file.label}`, size, bytes: Buffer.alloc(0) }
  const draw = async (): Promise<CheckedFile> => {
    const picture = (await prepare()).files.find(({ group }) => group === 'image')
    if (!picture) throw new InputError(`${file.label} could not be drawn. Run again.`)
    return picture
  }
  const storedName = withHash(name, sha256)
  return { group: 'image', name, storedName, content, key, at, sha256, contentSha256: sha256, drawnFrom, draw }
}

/** A hash of all the inputs of a drawing. Undefined if a file cannot be read; `drawPicture` then reports the error. */
async function hashInputs(drawing: Drawing, data: FitsFile[], inspector: Inspector): Promise<string | undefined> {
  const contents = [drawing.file, ...data.map(({ content }) => content)]
  const hashes = await Promise.all(contents.map(content => inspector.hash(content))).catch(() => undefined)
  const options = { ...drawing, file: contents.map(({ label }) => label), at: undefined }
  codeHash ??= hashCode()
  const inputs = JSON.stringify([codeHash, options, hashes])
  return hashes && createHash('sha256').update(inputs).digest('hex')
}

/**
 * A hash of the running program, so that pictures are redrawn when the program changes. It covers the drawing assets,
 * and the bundle's folder or, if the program is not bundled, all of the source.
 */
function hashCode(): string {
  const path = fileURLToPath(import.meta.url)
  const isBundled = path.endsWith('.js')
  const folder = isBundled ? dirname(path) : dirname(dirname(path))
  const names = readdirSync(folder, { recursive: !isBundled, encoding: 'utf8' }).filter(name => /\.[jt]s$/.test(name))
  const hash = createHash('sha256')
  for (const name of names.sort()) hash.update(readFileSync(join(folder, name)))
  for (const name of Object.keys(ASSETS)) hash.update(readAsset(name as keyof typeof ASSETS))
  return hash.digest('hex')
}
