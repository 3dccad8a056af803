// The usual projections of the FITS standard, which map between native coordinates (phi, theta) and the plane. A point
// that cannot be mapped gives NaN.

import { acos, asin, atan2, cos, type Pair, RADIAN, sin, tan } from './sphere.js'

export interface Projection {
  /** A zenithal projection is centred on the native pole, and the others on the native equator. */
  family: 'zenithal' | 'cylindrical' | 'oval'
  toPlane: (native: Pair) => Pair
  toNative: (plane: Pair) => Pair
}

function zenithal(radiusOf: (theta: number) => number, thetaOf: (radius: number) => number): Projection {
  return {
    family: 'zenithal',
    toPlane: ([phi, theta]) => [RADIAN * radiusOf(theta) * sin(phi), -RADIAN * radiusOf(theta) * cos(phi)],
    toNative: ([x, y]) => [atan2(x, -y), thetaOf(Math.hypot(x, y) / RADIAN)]
  }
}

function cylindrical(yOf: (theta: number) => number, thetaOf: (y: number) => number): Projection {
  return { family: 'cylindrical', toPlane: ([phi, theta]) => [phi, yOf(theta)], toNative: ([x, y]) => [x, thetaOf(y)] }
}

const HAMMER_AITOFF: Projection = {
  family: 'oval',
  toPlane: ([phi, theta]) => {
    const scale = RADIAN * Math.sqrt(2 / (1 + cos(theta) * cos(phi / 2)))
    return [2 * scale * cos(theta) * sin(phi / 2), scale * sin(theta)]
  },
  toNative: ([x, y]) => {
    const square = 1 - (x / RADIAN / 4) ** 2 - (y / RADIAN / 2) ** 2
    const z = square < 0.5 ? NaN : Math.sqrt(square)
    return [2 * atan2((z * x) / RADIAN / 2, 2 * square - 1), asin((z * y) / RADIAN)]
  }
}

const SANSON_FLAMSTEED: Projection = {
  family: 'oval',
  toPlane: ([phi, theta]) => [phi * cos(theta), theta],
  toNative: ([x, y]) => [Math.abs(x) <= 180 * cos(y) ? x / cos(y) : NaN, y]
}

export const PROJECTIONS: Record<string, Projection> = {
  TAN: zenithal(
    theta => (theta > 0 ? tan(90 - theta) : NaN),
    radius => atan2(1, radius)
  ),
  SIN: zenithal(theta => (theta >= 0 ? cos(theta) : NaN), acos),
  ARC: zenithal(
    theta => (90 - theta) / RADIAN,
    radius => 90 - radius * RADIAN
  ),
  STG: zenithal(
    theta => 2 * tan((90 - theta) / 2),
    radius => 90 - 2 * atan2(radius, 2)
  ),
  ZEA: zenithal(
    theta => 2 * sin((90 - theta) / 2),
    radius => 90 - 2 * asin(radius / 2)
  ),
  CAR: cylindrical(
    theta => theta,
    y => y
  ),
  MER: cylindrical(
    theta => RADIAN * Math.log(tan((90 + theta) / 2)),
    y => 2 * atan2(Math.exp(y / RADIAN), 1) - 90
  ),
  AIT: HAMMER_AITOFF,
  SFL: SANSON_FLAMSTEED
}
