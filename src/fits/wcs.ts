import { axesOf } from './hdu.js'
import type { Header } from './header.js'
import { planeOf } from './plane.js'
import { type Projection, PROJECTIONS } from './projections.js'
import { acos, atan2, cos, type Pair, rotate, sin, wrap } from './sphere.js'

/** 'J2000' includes ICRS, which agrees with it to a tenth of an arcsecond. Other equinoxes are 'equatorial'. */
export type Frame = 'J2000' | 'equatorial' | 'galactic' | 'ecliptic'

/** The sky coordinates of an image, in degrees. The centre of the first pixel is (1, 1). */
export interface Wcs {
  frame: Frame
  /** Such as J2000 or B1950. */
  equinox: string
  toSky: (pixel: Pair) => Pair | undefined
  toPixel: (sky: Pair) => Pair | undefined
}

const FRAMES: Record<string, Frame> = { 'RA DEC': 'equatorial', 'GLON GLAT': 'galactic', 'ELON ELAT': 'ecliptic' }

/** The frame of an image's first two axes, and whether the latitude comes first. */
export function frameOf(header: Header): { frame: Frame; isSwapped: boolean } | undefined {
  const [first, second] = ['CTYPE1', 'CTYPE2'].map(key => header.word(key).replace(/-.*/, ''))
  const swapped = FRAMES[`${second} ${first}`]
  const frame = FRAMES[`${first} ${second}`] ?? swapped
  const isInDegrees = ['CUNIT1', 'CUNIT2'].every(key => /^(DEG.*)?$/.test(header.word(key)))
  if (!frame || !isInDegrees) return undefined
  return { frame: frame === 'equatorial' && isJ2000(header) ? 'J2000' : frame, isSwapped: swapped !== undefined }
}

export function isJ2000(header: Header): boolean {
  return equinoxOf(header) === 'J2000'
}

/** As the standard has it, an equinox before 1984 is Besselian unless RADESYS says otherwise. */
function equinoxOf(header: Header): string {
  const system = header.word('RADESYS') || header.word('RADECSYS')
  if (system === 'ICRS') return 'J2000'
  if (!/^(FK[45].*)?$/.test(system)) return system === 'GAPPT' ? 'apparent' : system
  const isFk4 = system.startsWith('FK4')
  const written = header.number('EQUINOX') ?? header.text('EQUINOX') ?? header.number('EPOCH') ?? (isFk4 ? 1950 : 2000)
  const year = Number(String(written).replace(/^[JB]/, ''))
  if (!(year > 0)) return 'unknown equinox'
  return `${isFk4 || (!system && year < 1984) ? 'B' : 'J'}${year}`
}

/** Returns undefined if the image has no sky coordinates, or has them in an unsupported form. */
export function wcsOf(header: Header): Wcs | undefined {
  const axes = frameOf(header)
  const projection = projectionOf(header)
  const plane = axes && planeOf(header, axes.isSwapped)
  if (!axes || !projection || !plane) return undefined
  const ordered = ([first, second]: Pair): Pair => (axes.isSwapped ? [second, first] : [first, second])
  const reference = ordered([header.number('CRVAL1') ?? NaN, header.number('CRVAL2') ?? NaN])
  const { pole, lonpole } = orientationOf(header, projection, reference)
  // LONGPOLE is the name of LONPOLE in an old draft. Some programs follow that card and others ignore it, so the
  // orientation is ambiguous if the two differ.
  const isAmbiguous = (header.number('LONGPOLE') ?? lonpole) !== lonpole && projection.family === 'zenithal'
  if (!validPosition(pole) || !validPosition(reference) || isAmbiguous) return undefined

  // A cylindrical map repeats every 360 degrees, so longitudes are wrapped around the middle of the image.
  const [width = 0, height = 0] = axesOf(header)
  const middle = projection.family === 'cylindrical' ? ordered(plane.fromPixel([width / 2, height / 2]))[0] : 0
  return {
    frame: axes.frame,
    equinox: equinoxOf(header),
    toSky: pixel => {
      const native = validPosition(projection.toNative(ordered(plane.fromPixel(pixel))))
      if (!native) return undefined
      const [longitude, latitude] = rotate(native, [lonpole, pole[1]], pole[0])
      return [wrap(longitude, 180), latitude]
    },
    toPixel: sky => {
      const [phi, theta] = rotate(sky, pole, lonpole)
      const pixel = plane.toPixel(ordered(projection.toPlane([wrap(phi, middle), theta])))
      return pixel.every(Number.isFinite) ? pixel : undefined
    }
  }
}

function projectionOf(header: Header): Projection | undefined {
  const [first, second] = ['CTYPE1', 'CTYPE2'].map(key => /^.{4}-(\w{3})(-SIP)?$/.exec(header.word(key))?.[1])
  // Projection parameters change the projection and are not supported. Wrong axes would be worse than none.
  const hasParameters = header.keys().some(key => /^(PV0?[12]_|PROJP)\d+$/.test(key) && header.number(key))
  return first && first === second && !hasParameters ? PROJECTIONS[first] : undefined
}

/** Where the native pole is on the sky, and the native longitude of the sky's pole. */
function orientationOf(header: Header, { family }: Projection, reference: Pair): { pole: Pair; lonpole: number } {
  const [longitude, latitude] = reference
  const lonpole = header.number('LONPOLE') ?? (latitude >= (family === 'zenithal' ? 90 : 0) ? 0 : 180)
  if (family === 'zenithal') return { pole: reference, lonpole }

  // Two poles can put the reference point on the native equator. LATPOLE chooses between them.
  const latpole = header.number('LATPOLE') ?? 90
  const [middle, spread] = [atan2(0, cos(lonpole)), acos(sin(latitude) / Math.abs(cos(lonpole)))]
  const [poleLatitude = NaN] = [wrap(middle + spread), wrap(middle - spread)]
    .filter(candidate => Math.abs(candidate) <= 90 + 1e-9)
    .map(candidate => Math.max(-90, Math.min(90, candidate)))
    .sort((a, b) => Math.abs(a - latpole) - Math.abs(b - latpole))
  const turn = Math.abs(latitude) === 90 ? 0 : rotate([0, 0], [lonpole, poleLatitude], 0)[0]
  return { pole: [longitude - turn, poleLatitude], lonpole }
}

function validPosition(position: Pair): Pair | undefined {
  return Number.isFinite(position[0]) && Math.abs(position[1]) <= 90 ? position : undefined
}
