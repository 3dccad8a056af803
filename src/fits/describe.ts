import { axesOf, type Hdu, headerOf } from './hdu.js'
import type { Header } from './header.js'
import { INSTRUMENT_CARDS, instrumentIn } from './instruments.js'
import { type FitsKind, kindOf } from './kind.js'
import { equatorialToGalactic } from './sphere.js'
import { Clock, periodOf } from './times.js'
import { kevIn } from './units.js'
import { frameOf, isJ2000, wcsOf } from './wcs.js'

export interface FitsFields {
  /** The gallery's term. */
  instrument?: string
  source?: string
  /** Degrees, in J2000. */
  ra?: number
  dec?: number
  /** UTC, as in 2021-01-28T03:44:43. */
  start?: string
  end?: string
  e1Kev?: number
  e2Kev?: number
  /** Seconds. */
  timeBin?: number
}

interface Found extends FitsFields {
  /** The cards that each value came from. */
  origins: { [Field in keyof FitsFields]?: string }
}

export interface FitsDescription extends Found {
  kind?: FitsKind
}

/** What the headers clearly say of the HDU's data. A response describes an instrument, and no observation. */
export function describeFits(hdus: readonly Hdu[], hdu: Hdu): FitsDescription {
  const own = headerOf(hdu)
  const header = headerOf(hdu, hdus)
  const kind = kindOf(own)
  const parts = [instrumentOf(header)]
  if (kind !== 'response') {
    const position = targetOf(header) ?? (kind === 'image' ? referencePointOf(own) : undefined)
    parts.push(sourceOf(header), position, periodOf(header), bandOf(header))
  }
  if (kind === 'lightcurve') parts.push(timeBinOf(header))
  return parts.reduce<FitsDescription>(
    (all, part) => ({ ...all, ...part, origins: { ...all.origins, ...part?.origins } }),
    { kind, origins: {} }
  )
}

/** Whether a J2000 position is on an image, or nothing if that cannot be told. */
export function containsPosition(hdu: Hdu, ra: number, dec: number): boolean | undefined {
  const header = headerOf(hdu)
  const wcs = kindOf(header) === 'image' ? wcsOf(header) : undefined
  if (!wcs || (wcs.frame !== 'J2000' && wcs.frame !== 'galactic')) return undefined
  const pixel = wcs.toPixel(wcs.frame === 'galactic' ? equatorialToGalactic([ra, dec]) : [ra, dec])
  return pixel !== undefined && isOnImage(header, pixel)
}

function isOnImage(header: Header, pixel: number[]): boolean {
  const axes = axesOf(header)
  return pixel.every((place, axis) => place >= 0.5 && place <= (axes[axis] ?? 0) + 0.5)
}

function instrumentOf(header: Header): Found | undefined {
  const instrument = instrumentIn(header)
  if (!instrument) return undefined
  return { instrument, origins: { instrument: INSTRUMENT_CARDS.filter(card => header.text(card)).join(', ') } }
}

function sourceOf(header: Header): Found | undefined {
  const card = ['OBJECT', 'NAME'].find(key => header.text(key))
  return card ? { source: header.text(card), origins: { source: card } } : undefined
}

function targetOf(header: Header): Found | undefined {
  const [ra, dec] = [header.number('RA_OBJ'), header.number('DEC_OBJ')]
  // Pipelines write two zeros when they have no target.
  if (!isJ2000(header) || (ra === 0 && dec === 0)) return undefined
  return positionFrom(header, 'RA_OBJ', 'DEC_OBJ')
}

function referencePointOf(header: Header): Found | undefined {
  const { frame, isSwapped } = frameOf(header) ?? {}
  // A cut-out keeps the reference point of the image that it came from, which may be far away.
  const isInside = isOnImage(header, [header.number('CRPIX1') ?? 0, header.number('CRPIX2') ?? 0])
  if (frame !== 'J2000' || !isInside) return undefined
  return isSwapped ? positionFrom(header, 'CRVAL2', 'CRVAL1') : positionFrom(header, 'CRVAL1', 'CRVAL2')
}

function positionFrom(header: Header, raCard: string, decCard: string): Found | undefined {
  const [ra = NaN, dec = NaN] = [header.number(raCard), header.number(decCard)]
  if (!(Math.abs(ra) <= 360 && Math.abs(dec) <= 90)) return undefined
  return { ra: ra < 0 ? ra + 360 : ra % 360, dec, origins: { ra: raCard, dec: decCard } }
}

function bandOf(header: Header): Found | undefined {
  const kev = (card: string): number => sixDigits((header.number(card) ?? NaN) * (kevIn(header.text('EUNIT')) ?? NaN))
  const [e1Kev, e2Kev] = [kev('E_MIN'), kev('E_MAX')]
  if (!(e1Kev >= 0 && e1Kev < e2Kev && e2Kev < Infinity)) return undefined
  return { e1Kev, e2Kev, origins: { e1Kev: 'E_MIN', e2Kev: 'E_MAX' } }
}

function timeBinOf(header: Header): Found | undefined {
  const timeBin = sixDigits((header.number('TIMEDEL') ?? NaN) * (new Clock(header).unit ?? NaN))
  return timeBin > 0 && timeBin < Infinity ? { timeBin, origins: { timeBin: 'TIMEDEL' } } : undefined
}

function sixDigits(value: number): number {
  return Number(value.toPrecision(6))
}
