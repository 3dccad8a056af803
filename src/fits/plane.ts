import type { Header } from './header.js'
import { cos, type Pair, sin } from './sphere.js'

type Matrix = [number, number, number, number]

const MOST_SIP_ORDER = 9
const SIP_STEPS = 20

/** Between pixels and the plane of the projection, whose axes are in the order of the image's. */
export interface Plane {
  fromPixel: (pixel: Pair) => Pair
  toPixel: (plane: Pair) => Pair
}

/** Gives nothing if the header has no usable scale. */
export function planeOf(header: Header, isSwapped: boolean): Plane | undefined {
  const [a, b, c, d] = matrixOf(header, isSwapped)
  const determinant = a * d - b * c
  if (!determinant || !Number.isFinite(determinant)) return undefined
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
      // A distortion is small on the image, so it can be undone by repeated correction. Far off, this gives NaN.
      let offset: Pair = [u, v]
      for (let step = 0; step < SIP_STEPS; step++) {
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
    const [a, b, c, d] = ['1_1', '1_2', '2_1', '2_2'].map(place => header.number(name + place))
    return (a ?? b ?? c ?? d) === undefined ? undefined : [a ?? diagonal, b ?? 0, c ?? 0, d ?? diagonal]
  }
  const [pc, cd] = [read('PC', 1), read('CD', 0)]
  if (cd && !pc) return cd
  const [x, y] = ['CDELT1', 'CDELT2'].map(key => header.number(key) ?? (pc ? 1 : 0)) as Pair
  if (pc) return [x * pc[0], x * pc[1], y * pc[2], y * pc[3]]
  const angle = isSwapped ? -(header.number('CROTA1') ?? 0) : (header.number('CROTA2') ?? 0)
  return [x * cos(angle), -y * sin(angle), x * sin(angle), y * cos(angle)]
}

/** The polynomial of the SIP convention, by which many optical images describe their distortion. */
function distortionOf(header: Header, name: 'A' | 'B'): (offset: Pair) => number {
  const terms: { p: number; q: number; factor: number }[] = []
  const order = header.word('CTYPE1').endsWith('-SIP') ? (header.number(`${name}_ORDER`) ?? -1) : -1
  for (let p = 0; p <= Math.min(order, MOST_SIP_ORDER); p++) {
    for (let q = 0; p + q <= Math.min(order, MOST_SIP_ORDER); q++) {
      const factor = header.number(`${name}_${p}_${q}`)
      if (factor) terms.push({ p, q, factor })
    }
  }
  return ([u, v]) => terms.reduce((sum, { p, q, factor }) => sum + factor * u ** p * v ** q, 0)
}
