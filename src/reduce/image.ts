import { InputError } from '../common/problems.js'
import { formatNumber } from '../common/text.js'
import type { FitsFile, FitsSource } from '../fits/data.js'
import { axesOf, headerOf } from '../fits/hdu.js'
import type { Header } from '../fits/header.js'
import { isSignificanceMap, kindOf } from '../fits/kind.js'
import type { Pair } from '../fits/sphere.js'
import { type Wcs, wcsOf } from '../fits/wcs.js'
import { type Binning, binPlanes } from './binning.js'
import { findSources, type MarkedSource } from './catalogue.js'
import { withUnit } from './series.js'

/** The length of the image's longer side in the picture, in pixels. It leaves room for long labels on both sides. */
const MAX_SIDE = 520
/** A shorter side is stretched to this length, to make room for its labels. */
const MIN_SIDE = 200

/** The data needed to draw an image. */
export interface Image extends Binning {
  /** The image's size in the picture, in pixels. There is at least one pixel for each block. */
  shown: Pair
  /** One value for each block, row by row from the bottom. A blank block is NaN. */
  values: Float64Array
  quantity: string
  isSignificance: boolean
  wcs?: Wcs
  /** The most significant first. */
  sources: MarkedSource[]
  notes: string[]
}

interface Flattened {
  values: Float64Array
  notes: string[]
}

/** @param others the product's other files, which may include a catalogue */
export async function readImage(
  source: FitsSource,
  others: FitsFile[],
  warn: (message: string) => void
): Promise<Image> {
  const header = headerOf(source.hdu)
  const [width = 1, height = 1, ...extraAxes] = axesOf(header)
  const planes = extraAxes.reduce((product, length) => product * length, 1)
  const isSignificance = isSignificanceMap(header) || header.word('BUNIT') === 'SIGMA'
  const zoom = MAX_SIDE / Math.max(width, height)
  const shown = [width, height].map(length => Math.max(MIN_SIDE, Math.round(length * zoom))) as Pair
  const block: Pair = [Math.ceil(width / shown[0]), Math.ceil(height / shown[1])]
  // In a significance map, a mean would hide a one-pixel source and lower the significance of larger sources.
  const binning: Binning = { size: [width, height], block, keep: isSignificance ? 'highest' : 'mean' }

  const flatten = planes > 1 && holdsCounts(header) ? sumOfPlanes : firstPlaneWithData
  const { values, notes } = await flatten(binPlanes(source, binning, planes), planes)
  assertVaries(values)
  if (block[0] * block[1] > 1) notes.push(`${isSignificance ? 'Highest' : 'Means'} of ${block.join(' × ')} pixels`)

  const wcs = wcsOf(header)
  const marked = await findSources(header, wcs, [source, ...others], warn)
  const quantity = isSignificance ? 'Significance (σ)' : quantityOf(header)
  return {
    ...binning,
    shown,
    values,
    quantity,
    isSignificance,
    wcs,
    sources: marked.sources,
    notes: [...hduNote(source), ...notes, ...marked.notes]
  }
}

/** A note that names the HDU, if the file has several images. */
function hduNote({ hdus, hdu }: FitsSource): string[] {
  const images = hdus.filter(each => kindOf(headerOf(each)) === 'image')
  const header = headerOf(hdu)
  // INTEGRAL gives all the images of a file one EXTNAME.
  const name = header.text('IMATYPE') ?? header.text('EXTNAME') ?? `HDU ${hdu.index}`
  return images.length > 1 ? [`${name}, image ${images.indexOf(hdu) + 1} of ${images.length}`] : []
}

/** Only counts can be added over a cube's planes. A sum of exposures, fluxes or polarisations would mean nothing. */
function holdsCounts(header: Header): boolean {
  const unit = header.word('BUNIT')
  if (unit) return /^(COUNTS?|CTS?|PHOTONS?|PH)$/.test(unit)
  const isIntegerEnergyCube = (header.number('BITPIX') ?? 0) > 8 && header.word('CTYPE3').includes('ENERGY')
  return header.word('EXTNAME') === 'COUNTS' || isIntegerEnergyCube
}

async function sumOfPlanes(all: AsyncIterable<Float64Array>, planes: number): Promise<Flattened> {
  let sums: Float64Array | undefined
  for await (const plane of all) {
    // A block is blank only if it is blank in every plane.
    sums?.forEach((sum, cell) => {
      if (!Number.isNaN(sum)) plane[cell] = sum + (plane[cell] || 0)
    })
    sums = plane
  }
  return { values: sums ?? new Float64Array(), notes: [`Sum of ${formatNumber(planes)} planes`] }
}

async function firstPlaneWithData(all: AsyncIterable<Float64Array>, planes: number): Promise<Flattened> {
  let values: Float64Array = new Float64Array()
  let number = 0
  for await (values of all) {
    number++
    // Do not break at the last plane: the reader checks the file for changes only when it runs to its end.
    if (number < planes && varies(values)) break
  }
  return { values, notes: planes > 1 ? [`Plane ${formatNumber(number)} of ${formatNumber(planes)}`] : [] }
}

function varies(values: Float64Array): boolean {
  const first = values.find(Number.isFinite)
  return values.some(value => Number.isFinite(value) && value !== first)
}

/** Rejects an image that is all blank or all one value. One value among blank pixels, as in a mask, is accepted. */
function assertVaries(values: Float64Array): void {
  const first = values.find(Number.isFinite)
  if (first === undefined) throw new InputError('has an image with only blank pixels.')
  if (values.every(value => value === first)) throw new InputError(`has an image that is ${first} everywhere.`)
}

function quantityOf(header: Header): string {
  const type = header.text('IMATYPE') ?? 'Pixel value'
  const unit = header.word('BUNIT') === 'NO UNITS' ? undefined : header.text('BUNIT')
  return withUnit(type.charAt(0).toUpperCase() + type.slice(1).toLowerCase(), unit)
}
