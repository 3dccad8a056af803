import { InputError } from '../common/problems.js'
import { formatNumber } from '../common/text.js'
import { type FitsFile, type FitsSource, allHdusOf } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { CATALOGUE_COLUMNS, kindOf } from '../fits/kind.js'
import { canConvertToJ2000, pixelOf } from '../fits/position.js'
import type { Pair } from '../fits/sphere.js'
import { type Column, Table } from '../fits/table.js'
import { isJ2000, type Wcs } from '../fits/wcs.js'

/** A source counts as detected above this significance, as in oda_api's pictures. */
const DETECTED_SIGMA = 3
/** More marks would hide the image. */
const MAX_MARKS = 100

export interface MarkedSource {
  name: string
  /** Its place on the image. The centre of the first pixel is (1, 1). */
  pixel: Pair
}

interface CatalogueSource {
  name: string
  position: Pair
  sigma?: number
}

/** The detected sources on an image, from the catalogues among the files. The most significant come first. */
export async function findSources(
  image: Header,
  wcs: Wcs | undefined,
  files: FitsFile[],
  warn: (message: string) => void
): Promise<{ sources: MarkedSource[]; notes: string[] }> {
  const found: (CatalogueSource & MarkedSource)[] = []
  for (const file of files) {
    // INTEGRAL's results have a catalogue for each band, with the same sources in each.
    const catalogue = allHdusOf([file]).find(({ hdu }) => kindOf(headerOf(hdu)) === 'catalogue')
    if (!catalogue) continue
    const unmarked = `is drawn without the sources of ${file.content.label}`
    if (!wcs || !canConvertToJ2000(wcs)) {
      warn(`${unmarked}, because it has no known J2000 or Galactic coordinates.`)
      continue
    }
    try {
      for (const source of await readDetected(catalogue)) {
        const pixel = pixelOf(image, wcs, source.position)
        if (pixel) found.push({ ...source, pixel })
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      warn(`${unmarked}, which ${error.message}`)
    }
  }

  found.sort((a, b) => (b.sigma ?? 0) - (a.sigma ?? 0))
  const portion = found.length > MAX_MARKS ? `${MAX_MARKS} of ${formatNumber(found.length)} ` : ''
  const level = found.every(({ sigma }) => sigma !== undefined) ? ` above ${DETECTED_SIGMA}σ` : ''
  return {
    sources: found.slice(0, MAX_MARKS).map(({ name, pixel }) => ({ name, pixel })),
    notes: found.length > 0 ? [`Circles: ${portion}catalogue sources${level}`] : []
  }
}

/** A catalogue without significances is taken to list only detected sources, so all of them are kept. */
async function readDetected(source: FitsSource): Promise<CatalogueSource[]> {
  const header = headerOf(source.hdu)
  const table = new Table(source)
  if (table.rows === 0) return []
  const [name, ra, dec] = Object.values(CATALOGUE_COLUMNS).map(names => table.find(...names)) as [
    Column,
    Column,
    Column
  ]
  const isInDegrees = [ra.unit, dec.unit, header.text('COORD_UNIT')].every(unit => !unit || /^deg/i.test(unit))
  if (!isInDegrees || !isJ2000(header) || !['', 'FK5', 'ICRS'].includes(header.word('FRAME'))) {
    throw new InputError('does not give its positions in degrees and J2000.')
  }
  const rows = await table.read({ ra, dec, sigma: table.find('SIGNIFICANCE', 'DETSIG', 'SIGNIF_AVG', 'SNR') })
  const names = name.isText ? await table.readText(name) : []
  const detected: CatalogueSource[] = []
  rows.ra.forEach((longitude, row) => {
    const sigma = rows.sigma?.[row]
    if (sigma !== undefined && !(sigma > DETECTED_SIGMA)) return
    detected.push({ name: names[row] ?? '', position: [longitude, rows.dec[row] as number], sigma })
  })
  return detected
}
