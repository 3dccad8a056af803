import type { Header } from './header.js'
import { cos, type Pair, sin } from './sphere.js'

type Matrix = [number, number, number, number]

const MAX_SIP_ORDER = 9
const MAX_SIP_ITERATIONS = 20

/** Converts between pixels and the projection plane. The plane's axes are in the same order as the image's axes. */
interface Plane {
  fromPixel: (pixel: Pair) => Pair
  toPixel: (plane: Pair) => Pair
}

/** Returns undefined if the header has no usable pixel scale, or has unsupported rotation or distortion terms. */
export function planeOf(header: Header, isSwapped: boolean): Plane | undefined {
  const [a, b, c, d] = matrixOf(header, isSwapped)
  const determinant = a * d - b * c
  if (!determinant || !Number.isFinite(determinant) || hasUnsupportedTerms(header, isSwapped)) return undefined
  const [x0, y0] = [header.number('CRPIX1') ?? 0, header.number('CRPIX2') ?? 0]
  const [shiftX, shiftY] = [distortionOf(header, 'A'), distortionOf(header, 'B')]
  return {
    fromPixel: ([x, y]) => {
      const offset: Pair = [x - x0, y - y0]
      const [u, v] = [offset[0] + shiftX(offset), offset[1] + shiftY(offset)]
      return [a * u + b * v, c * u + d * v]
    },
    toPixel: ([x, y]) => {
      const [u, v] = [(d * x - b * y) / determinant, (a * y - c * x) / determinant]
      // The distortion is small within the image, so it can be inverted by fixed-point iteration. Far outside the image
      // the iteration may not converge, and the result is NaN.
      let offset: Pair = [u, v]
      for (let step = 0; step < MAX_SIP_ITERATIONS; step++) {
        const next: Pair = [u - shiftX(offset), v - shiftY(offset)]
        if (Math.hypot(next[0] - offset[0], next[1] - offset[1]) < 1e-6) return [next[0] + x0, next[1] + y0]
        offset = next
      }
      return [NaN, NaN]
    }
  }
}

/** The standard has three ways to write the matrix: PC with CDELT, CD, and CROTA with CDELT. */
function matrixOf(header: Header, isSwapped: boolean): Matrix {
  const read = (name: string, diagonal: number): Matrix | undefined => {
    const [a, b, c, d] = [
      [1, 1],
      [1, 2],
      [2, 1],
      [2, 2]
    ].map(([row, column]) => elementOf(header, name, row, column))
    return (a ?? b ?? c ?? d) === undefined ? undefined : [a ?? diagonal, b ?? 0, c ?? 0, d ?? diagonal]
  }
  const [pc, cd] = [read('PC', 1), read('CD', 0)]
  if (cd && !pc) return cd
  const [x, y] = ['CDELT1', 'CDELT2'].map(key => header.number(key) ?? (pc ? 1 : 0)) as Pair
  if (pc) return [x * pc[0], x * pc[1], y * pc[2], y * pc[3]]
  const angle = isSwapped ? -(header.number('CROTA1') ?? 0) : (header.number('CROTA2') ?? 0)
  return [x * cos(angle), -y * sin(angle), x * sin(angle), y * cos(angle)]
}

/** Drafts of the standard wrote PC1_2 as PC01_02 or PC001002, and such files are still in use. */
function elementOf(header: Header, name: string, row = 0, column = 0): number | undefined {
  const places = [`${row}_${column}`, `0${row}_0${column}`, `00${row}00${column}`]
  return places.map(place => header.number(name + place)).find(value => value !== undefined)
}

/** Whether the header rotates or distorts the plane in an unsupported way. */
function hasUnsupportedTerms(header: Header, isSwapped: boolean): boolean {
  const [ignoredAngle, angle] = (isSwapped ? ['CROTA2', 'CROTA1'] : ['CROTA1', 'CROTA2']).map(key => header.number(key))
  const dependsOnThirdAxis = ['PC', 'CD'].some(name => elementOf(header, name, 1, 3) || elementOf(header, name, 2, 3))
  const sipOrder = Math.max(header.number('A_ORDER') ?? 0, header.number('B_ORDER') ?? 0)
  // Look-up tables can be ignored: they correct by fractions of a pixel, which is too little to show on an axis.
  const isDistorted = (key: string): boolean => !['', 'LOOKUP'].includes(header.word(key))
  return (
    Boolean(ignoredAngle && ignoredAngle !== angle) ||
    dependsOnThirdAxis ||
    sipOrder > (header.word('CTYPE1').endsWith('-SIP') ? MAX_SIP_ORDER : 0) ||
    ['CPDIS1', 'CPDIS2', 'CQDIS1', 'CQDIS2'].some(isDistorted)
  )
}

/** The polynomial of the SIP convention, by which many optical images describe their distortion. */
function distortionOf(header: Header, name: 'A' | 'B'): (offset: Pair) => number {
  const terms: { p: number; q: number; factor: number }[] = []
  const order = header.number(`${name}_ORDER`) ?? -1
  for (let p = 0; p <= order; p++) {
    for (let q = 0; p + q <= order; q++) {
      const factor = header.number(`${name}_${p}_${q}`)
      if (factor) terms.push({ p, q, factor })
    }
  }
  return ([u, v]) => terms.reduce((sum, { p, q, factor }) => sum + factor * u ** p * v ** q, 0)
}
