import { posix } from 'node:path'
import { InputError, type Location, type Problems } from '../common/problems.js'
import { listSome } from '../common/text.js'
import { chooseHdu, alternativeImages } from '../fits/choose.js'
import type { FitsFile, FitsSource } from '../fits/data.js'
import { spellInstrument } from '../fits/instruments.js'
import type { ProductEntry } from '../manifest/entry.js'
import { withFileLabel, adviceForGlob, findFits, type FitsMatch } from '../manifest/from-fits.js'
import type { DiskFile } from '../workspace/content.js'
import { keepGenerated } from '../workspace/generated.js'
import type { Workspace } from '../workspace/workspace.js'
import type { Attachment } from './file.js'
import type { Inspector } from './inspect.js'

/** A picture that is to be drawn from a FITS file. */
export interface Drawing {
  file: DiskFile
  /** The HDU's number or name, if the manifest chooses one. */
  selector?: string
  /** The product's source names. In a file with several sources, they select the HDU to draw. */
  sources: readonly string[]
  title: string
  /** Extra text for the warning that tells the user to supply a picture with gallery_image_path. */
  advice?: string
  key: string
  at: Location
}

export function drawingOf(entry: ProductEntry, workspace: Workspace, problems: Problems): Drawing | undefined {
  const { values, where, fits } = entry
  const drawingFrom = ({ file, selector }: FitsMatch): Omit<Drawing, 'key' | 'at'> => ({
    file,
    selector,
    sources: values.src_name ?? [],
    title: titleOf(entry, file)
  })
  const [written, at] = [values.gallery_image_fits, where.gallery_image_fits]
  if (written && at) {
    const match = problems.attempt(() => findOneFits(written, at, workspace), at, 'gallery_image_fits')
    return match && { ...drawingFrom(match), key: 'gallery_image_fits', at }
  }
  if (!fits?.shouldDraw) return undefined
  return { ...drawingFrom(fits), advice: adviceForGlob(fits), key: 'from_fits', at: fits.at }
}

function findOneFits(written: string, at: Location, workspace: Workspace): FitsMatch {
  const matches = findFits(written, at, workspace)
  const [match] = matches
  if (match && matches.length === 1) return match
  const labels = matches.map(({ file }) => file.label)
  throw new InputError(`a product has one picture, but this names ${listSome(labels, 5)}.`)
}

function titleOf({ values }: ProductEntry, file: DiskFile): string {
  const { product_title, src_name = [], instrument, e1_kev, e2_kev } = values
  const band = e1_kev && e2_kev && `${Number(e1_kev)}–${Number(e2_kev)} keV`
  const parts = [...src_name.slice(0, 3), instrument && spellInstrument(instrument), band].filter(Boolean)
  return product_title ?? (parts.join(', ') || posix.basename(file.label))
}

export async function drawPicture(
  drawing: Drawing,
  data: FitsFile[],
  inspector: Inspector,
  problems: Problems
): Promise<Attachment[]> {
  const { file, selector, sources, title, advice = '', key, at } = drawing
  let source: FitsSource
  try {
    const fits = await inspector.readFits(file)
    source = { ...fits, hdu: withFileLabel(file, () => chooseHdu(fits.hdus, selector, sources)) }
  } catch (error) {
    return problems.record(error, at, key) ?? []
  }

  const { draw } = await import('../draw/index.js')
  const others = data.filter(({ content }) => content !== file)
  const warn = (message: string): void => problems.warning(`${key}: ${file.label} ${message}`, at)
  try {
    const content = keepGenerated(`the picture drawn from ${file.label}`, await draw(source, { title, others, warn }))
    const [other] = selector === undefined ? alternativeImages(source.hdus, source.hdu) : []
    if (other) {
      problems.notice(
        `${key}: ${file.label} has several images, and the picture shows HDU ${source.hdu.index}. ` +
          `To choose another, write its number or name after the path, as in ${file.label}[${other.index}].`,
        at
      )
    }
    const name = posix.basename(file.label).replace(/(\.[^.]*)?(\.(gz|fz))?$/i, '.png')
    return [{ group: 'image', name, content, key, at }]
  } catch (error) {
    if (inspector.stop.aborted) return []
    if (!(error instanceof InputError)) throw error
    const reason = error.message.startsWith(file.label) ? error.message : `${file.label} ${error.message}`
    problems.warning(`${key}: ${reason} The product gets no picture. Give one with gallery_image_path.${advice}`, at)
    return []
  }
}
