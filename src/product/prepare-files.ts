import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError, type ProblemList, Problems } from '../common/problems.js'
import { ASSETS, readAsset } from '../draw/assets.js'
import type { FitsFile } from '../fits/data.js'
import type { Content } from '../workspace/content.js'
import { checkAgainstData, type SourceInData, sourcesInData } from './contradictions.js'
import { type Drawing, drawPicture } from './drawing.js'
import type { CheckedFile } from './file.js'
import type { Inspector } from './inspect.js'
import type { Product } from './product.js'
import { withHash } from './stored-names.js'

/** The picture that the gallery has of a product, as the receipt knows it. */
interface HeldPicture {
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
 * @param heldPicture the gallery's picture, which is not drawn again if its inputs are the same
 */
export async function prepareFiles(
  product: Product,
  inspector: Inspector,
  heldPicture?: Promise<HeldPicture | undefined>
): Promise<Prepared> {
  const { entry, attachments, drawing } = product
  const problems = new Problems()
  // What is wrong with a file that cannot be read as FITS is reported by the check below.
  const readIfFits = (content: Content): Promise<FitsFile[]> =>
    inspector.readFits(content).then(
      fits => [fits],
      () => []
    )
  const data = (
    await Promise.all(attachments.flatMap(({ group, content }) => (group === 'fits' ? readIfFits(content) : [])))
  ).flat()
  checkAgainstData(entry, data, problems)

  const drawnFrom = drawing && (await hashInputs(drawing, data, inspector))
  const held = drawing && (await heldPicture)
  // An HTML image may load the picture, and is then rewritten with the picture's hash.
  const isHeld = drawnFrom && held?.drawn_from === drawnFrom && attachments.every(({ group }) => group !== 'html')
  const drawingProblems = new Problems()
  const picture = drawing && !isHeld ? await drawPicture(drawing, data, inspector, drawingProblems) : []
  const checked = await inspector.check([...picture, ...attachments])

  // A picture with warnings is drawn every time, or the warnings would vanish in the next run.
  const maySkip = picture.length > 0 && drawingProblems.list.length === 0
  const files = checked.files.map(file => (maySkip && file.group === 'image' ? { ...file, drawnFrom } : file))
  if (drawing && isHeld) files.unshift(undrawn(held, drawing, () => prepareFiles(product, inspector)))
  return {
    files,
    sources: sourcesInData(entry, data),
    problems: new Problems(problems, drawingProblems, checked.problems)
  }
}

function undrawn(held: HeldPicture, { file, key, at }: Drawing, prepare: () => Promise<Prepared>): CheckedFile {
  const { name, size, sha256, drawn_from: drawnFrom } = held
  const content = { label: `the picture drawn from ${file.label}`, size, bytes: Buffer.alloc(0) }
  const draw = async (): Promise<CheckedFile> => {
    const picture = (await prepare()).files.find(({ group }) => group === 'image')
    if (!picture) throw new InputError(`${file.label} could not be drawn. Run again.`)
    return picture
  }
  const storedName = withHash(name, sha256)
  return { group: 'image', name, storedName, content, key, at, sha256, contentSha256: sha256, drawnFrom, draw }
}

/** A hash of all that a picture depends on. Undefined if a file cannot be read, which the drawing then reports. */
async function hashInputs(drawing: Drawing, data: FitsFile[], inspector: Inspector): Promise<string | undefined> {
  const contents = [drawing.file, ...data.map(({ content }) => content)]
  const hashes = await Promise.all(contents.map(content => inspector.hash(content))).catch(() => undefined)
  const options = { ...drawing, file: contents.map(({ label }) => label), at: undefined }
  codeHash ??= hashCode()
  return (
    hashes &&
    createHash('sha256')
      .update(JSON.stringify([codeHash, options, hashes]))
      .digest('hex')
  )
}

/** A hash of the running program, so that a change to it draws anew: the bundle's folder, or else all of the source. */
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
