import { axesOf } from './hdu.js'
import type { Header } from './header.js'
import { isFromSourceCatalog, missionOf } from './instruments.js'
import { kindOf } from './kind.js'
import { planeOf } from './plane.js'
import { equatorialToGalactic, galacticToEquatorial, type Pair, separation } from './sphere.js'
import { frameOf, isJ2000, type Wcs, wcsOf } from './wcs.js'

/** A map that extends further than this from its centre, in degrees, counts as an all-sky map and has no position. */
const MAX_FIELD_RADIUS = 80
/** How far a pixel may be from an image's centre, as a fraction of the image's width and height. */
const REACH = { middle: 1 / 3, image: 0.5, nearby: 1 }

/** Degrees, in J2000. */
interface Position {
  ra: number
  dec: number
  origins: { ra: string; dec: string }
}

/**
 * Where the data are on the sky. `header` inherits cards from the primary header, and `own` does not. An HDU that names
 * a different source than the primary header does not inherit the primary header's position.
 */
export function positionOf(header: Header, own: Header, isOfOtherSource: boolean): Position | undefined {
  const target = (raCard: string, decCard: string): Position | undefined =>
    isOfOtherSource && !own.has(raCard) ? undefined : targetOf(header, raCard, decCard)
  const source = target('RA_OBJ', 'DEC_OBJ')
  // A target just beyond an image's edge may still be its subject. One that is far away is a mistake, or a leftover.
  if (source && containsPosition(own, [source.ra, source.dec], REACH.nearby) !== false) return source
  if (kindOf(own) === 'image' && frameOf(own)) return imagePosition(own)
  return isExtractedFromRegion(header) ? undefined : target('RA_TARG', 'DEC_TARG')
}

/**
 * Whether the data were extracted from a region of the sky, which Chandra's tools record in DSTYP and DSVAL cards. The
 * region may be anywhere in the field, while RA_TARG and DEC_TARG still give the observation's target. The same holds
 * for every file of the Chandra Source Catalog.
 */
function isExtractedFromRegion(header: Header): boolean {
  const isRegion = (key: string): boolean => /^DSTYP\d+$/.test(key) && /^(SKY|POS)\b/.test(header.word(key))
  return isFromSourceCatalog(header) || header.keys().some(isRegion)
}

/** Whether a J2000 position is on an image, or undefined if that cannot be determined. */
export function containsPosition(header: Header, position: Pair, reach = REACH.image): boolean | undefined {
  const wcs = kindOf(header) === 'image' ? wcsOf(header) : undefined
  return wcs && canConvertToJ2000(wcs) ? pixelOf(header, wcs, position, reach) !== undefined : undefined
}

/** Whether positions can be converted between J2000 and an image's frame. */
export function canConvertToJ2000({ frame }: Wcs): boolean {
  return frame === 'J2000' || frame === 'galactic'
}

/** The pixel at a J2000 position, or undefined if it is off the image. The frame must be J2000 or Galactic. */
export function pixelOf(header: Header, wcs: Wcs, position: Pair, reach = REACH.image): Pair | undefined {
  const pixel = wcs.toPixel(wcs.frame === 'galactic' ? equatorialToGalactic(position) : position)
  return pixel && isWithin(header, pixel, reach) ? pixel : undefined
}

function targetOf(header: Header, raCard: string, decCard: string): Position | undefined {
  const [ra, dec] = [header.number(raCard), header.number(decCard)]
  // Pipelines write 0, 0 when they have no target.
  const isPlaceholder = [[0, 0], missionOf(header).placeholder].some(pair => pair && pair[0] === ra && pair[1] === dec)
  return isJ2000(header) && !isPlaceholder ? fromCards(header, raCard, decCard) : undefined
}

/**
 * An image's reference point if that is in J2000 and in the middle of the image, or else its centre. Some programs put
 * the reference point in a corner, and a cut-out keeps that of the whole image.
 */
function imagePosition(header: Header): Position | undefined {
  const wcs = wcsOf(header)
  const centre = wcs && centreOf(header, wcs)
  if (wcs ? !centre : isWideInPlane(header)) return undefined
  const { frame, isSwapped } = frameOf(header) ?? {}
  const reference: Pair = [header.number('CRPIX1') ?? 0, header.number('CRPIX2') ?? 0]
  if (frame === 'J2000' && isWithin(header, reference, REACH.middle)) {
    return isSwapped ? fromCards(header, 'CRVAL2', 'CRVAL1') : fromCards(header, 'CRVAL1', 'CRVAL2')
  }
  if (!centre || !canConvertToJ2000(wcs)) return undefined
  const [ra, dec] = frame === 'galactic' ? galacticToEquatorial(centre) : centre
  const origin = 'the centre of the image'
  return position(Number(ra.toFixed(6)), Number(dec.toFixed(6)), { ra: origin, dec: origin })
}

/** The centre of an image, in the image's own frame. A map of the whole sky has none. */
function centreOf(header: Header, wcs: Wcs): Pair | undefined {
  const [width = 0, height = 0] = axesOf(header)
  const [x, y] = [(width + 1) / 2, (height + 1) / 2]
  const centre = wcs.toSky([x, y])
  const edges = [wcs.toSky([1, y]), wcs.toSky([width, y]), wcs.toSky([x, 1]), wcs.toSky([x, height])]
  return centre && edges.every(edge => edge && separation(edge, centre) < MAX_FIELD_RADIUS) ? centre : undefined
}

/** Recognises an all-sky map by its pixel scale and size, which works even for an unsupported projection. */
function isWideInPlane(header: Header): boolean {
  const plane = planeOf(header, frameOf(header)?.isSwapped ?? false)
  if (!plane) return false
  const [width = 0, height = 0] = axesOf(header)
  const [x0, y0] = plane.fromPixel([1, 1])
  const corners = [plane.fromPixel([width, 1]), plane.fromPixel([1, height])]
  return corners.some(([x, y]) => Math.hypot(x - x0, y - y0) >= 2 * MAX_FIELD_RADIUS)
}

function isWithin(header: Header, [x, y]: Pair, reach: number): boolean {
  const [width = 0, height = 0] = axesOf(header)
  return Math.abs(x - (width + 1) / 2) <= reach * width && Math.abs(y - (height + 1) / 2) <= reach * height
}

function fromCards(header: Header, raCard: string, decCard: string): Position | undefined {
  return position(header.number(raCard) ?? NaN, header.number(decCard) ?? NaN, { ra: raCard, dec: decCard })
}

function position(ra: number, dec: number, origins: Position['origins']): Position | undefined {
  if (!(Math.abs(ra) <= 360 && Math.abs(dec) <= 90)) return undefined
  return { ra: ra < 0 ? ra + 360 : ra % 360, dec, origins }
}
