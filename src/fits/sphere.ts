// Trigonometry on the sphere. All angles are in degrees, as in FITS.

/** A longitude and a latitude, or an x and a y. */
export type Pair = [number, number]

/** The degrees in one radian. */
export const RADIAN = 180 / Math.PI

export const sin = (angle: number): number => Math.sin(angle / RADIAN)
export const cos = (angle: number): number => Math.cos(angle / RADIAN)
export const tan = (angle: number): number => Math.tan(angle / RADIAN)
export const asin = (value: number): number => Math.asin(value) * RADIAN
export const acos = (value: number): number => Math.acos(value) * RADIAN
export const atan2 = (y: number, x: number): number => Math.atan2(y, x) * RADIAN

/** The equivalent angle within 180 degrees of `centre`. */
export function wrap(angle: number, centre = 0): number {
  return angle - 360 * Math.floor((angle - centre + 180) / 360)
}

/**
 * Converts a point to another coordinate system. `pole` is the new system's pole in the old coordinates, and
 * `ownPoleLongitude` is the longitude of the old system's pole in the new coordinates.
 */
export function rotate([longitude, latitude]: Pair, pole: Pair, ownPoleLongitude: number): Pair {
  const turn = longitude - pole[0]
  const x = sin(latitude) * cos(pole[1]) - cos(latitude) * sin(pole[1]) * cos(turn)
  const y = -cos(latitude) * sin(turn)
  const z = sin(latitude) * sin(pole[1]) + cos(latitude) * cos(pole[1]) * cos(turn)
  return [ownPoleLongitude + atan2(y, x), atan2(z, Math.hypot(x, y))]
}

/** The angle between two points. */
export function separation(a: Pair, b: Pair): number {
  return 90 - rotate(a, b, 0)[1]
}

export function equatorialToGalactic(position: Pair): Pair {
  return rotate(position, [192.85948, 27.12825], 122.93192)
}

export function galacticToEquatorial(position: Pair): Pair {
  const [ra, dec] = rotate(position, [122.93192, 27.12825], 192.85948)
  return [wrap(ra, 180), dec]
}
