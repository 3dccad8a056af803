import type { Problems } from '../common/problems.js'
import { sourceNames } from '../fits/choose.js'
import type { FitsFile } from '../fits/data.js'
import { describeFits, type FitsDescription } from '../fits/describe.js'
import { type Hdu, headerOf } from '../fits/hdu.js'
import { containsPosition } from '../fits/position.js'
import type { Pair } from '../fits/sphere.js'
import type { ProductEntry } from '../manifest/entry.js'
import type { ProductKey } from '../manifest/keys.js'

/** The relative tolerance for energies. People round them, for example writing 3 for JEM-X's 3.04 keV. */
const BAND_TOLERANCE = 0.1

interface DescribedHdu extends FitsDescription {
  label: string
  hdu: Hdu
}

/**
 * Warns when the data plainly contradict what the manifest says. A product may have several bands, or a background from
 * another year, so it is enough that one HDU of one file agrees.
 */
export function checkAgainstData(entry: ProductEntry, files: FitsFile[], problems: Problems): void {
  const isWritten = (...keys: ProductKey[]): boolean => keys.some(key => entry.values[key] && !entry.fits?.filled[key])
  if (!isWritten('T1', 'T2', 'e1_kev', 'e2_kev', 'RA', 'DEC')) return
  const data = files.flatMap(({ content, hdus }) => {
    const described = hdus.map(hdu => ({ ...describeFits(hdus, hdu), hdu, label: content.label }))
    // Responses, catalogues and tables of good times may have anything in their headers, so they are left out.
    return described.filter(({ kind }) => kind !== undefined && kind !== 'response' && kind !== 'catalogue')
  })
  if (isWritten('T1', 'T2')) checkPeriod(entry, data, problems)
  if (isWritten('e1_kev', 'e2_kev')) checkBand(entry, data, problems)
  if (isWritten('RA', 'DEC')) checkPosition(entry, data, problems)
}

/** The source that the header of a light curve or a spectrum names. */
export interface SourceInData {
  /** The file's name as shown in messages. */
  label: string
  name: string
  position?: Pair
  /** The other sources in the file, in the HDUs that `from_fits` did not read. */
  others: string[]
}

/**
 * The sources named in the FITS headers, for comparison with the manifest's src_name. The comparison is made in the
 * plan, because it needs the gallery's aliases.
 */
export function sourcesInData({ values, fits }: ProductEntry, files: FitsFile[]): SourceInData[] {
  if (!values.src_name || fits?.filled.src_name) return []
  return files.flatMap(({ content, hdus }) => {
    const read = fits ? hdus.filter(({ index }) => content === fits.file && index === fits.hduIndex) : hdus
    return read.flatMap(hdu => {
      const { kind, source: name, ra, dec } = describeFits(hdus, hdu)
      if (!name || (kind !== 'lightcurve' && kind !== 'spectrum')) return []
      const position: Pair | undefined = ra === undefined || dec === undefined ? undefined : [ra, dec]
      const others = fits ? sourceNames(hdus).filter(other => other !== name) : []
      return { label: content.label, name, position, others }
    })
  })
}

function checkPeriod({ values: { T1, T2 }, where }: ProductEntry, data: DescribedHdu[], problems: Problems): void {
  const timed = data.flatMap(({ label, start, end }) => (start && end ? { label, start, end } : []))
  const [first] = timed
  if (!T1 || !T2 || !first || timed.some(({ start, end }) => start <= T2.utc && end >= T1.utc)) return
  problems.warning(
    `T1 to T2 does not overlap the data: ${first.label} covers ${first.start} to ${first.end}.`,
    where.T1
  )
}

function checkBand({ values, where }: ProductEntry, data: DescribedHdu[], problems: Problems): void {
  const bands = data.flatMap(({ label, kind, hdu, e1Kev: low, e2Kev: high }) => {
    // A header with several numbered bands is skipped: only its first band is read, and the manifest may mean another.
    const hasOneBand = (kind === 'image' || kind === 'lightcurve') && !headerOf(hdu).has('E_MIN2')
    return hasOneBand && low !== undefined && high !== undefined ? { label, low, high } : []
  })
  const [first] = bands
  if (!first) return
  const together = { low: Math.min(...bands.map(({ low }) => low)), high: Math.max(...bands.map(({ high }) => high)) }
  const isNear = (written: string | undefined, kev: number): boolean =>
    written === undefined || Math.abs(Number(written) - kev) <= BAND_TOLERANCE * kev
  if ([...bands, together].some(({ low, high }) => isNear(values.e1_kev, low) && isNear(values.e2_kev, high))) return
  problems.warning(
    `e1_kev to e2_kev is not the band of the data: ${first.label} has ${first.low} to ${first.high} keV.`,
    where.e1_kev ?? where.e2_kev
  )
}

function checkPosition({ values: { RA, DEC }, where }: ProductEntry, data: DescribedHdu[], problems: Problems): void {
  if (RA === undefined || DEC === undefined) return
  const position: Pair = [Number(RA), Number(DEC)]
  const images = data.map(image => ({ ...image, contains: containsPosition(headerOf(image.hdu), position) }))
  const missed = images.find(({ contains }) => contains === false)
  if (!missed || images.some(({ contains }) => contains)) return
  const centre = missed.ra === undefined ? '' : `, which is around ${missed.ra.toFixed(4)}, ${missed.dec?.toFixed(4)}`
  problems.warning(`RA and DEC lie outside the image of ${missed.label}${centre}.`, where.RA)
}
