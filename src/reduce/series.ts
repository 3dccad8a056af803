/** A measurement over the bin from `from` to `to`. */
export interface Point {
  from: number
  to: number
  y: number
  /** It is 0 if there is none. */
  error: number
  /** Set if nothing was detected. The source is then fainter than this, which is drawn in place of `y`. */
  limit?: number
}

/** The numbers of a light curve or a spectrum. */
export interface Series {
  /** Each call gives the points anew, so that a million of them need never be in memory as objects. */
  points: () => Iterable<Point>
  /** Magnitudes have a reversed axis, on which brighter is still higher. */
  scale: 'linear' | 'log' | 'reversed'
  xTitle: string
  yTitle: string
  /** What a reader must know to trust the picture, such as what it leaves out. */
  notes: string[]
}

export function withUnit(quantity: string, unit: string | undefined): string {
  return unit ? `${quantity} (${unit})` : quantity
}

/**
 * A note on what a picture leaves out, if anything. Each reason is a count and its wording, and one of 0 is dropped.
 */
export function notShown(...reasons: [amount: number, words: string][]): string[] {
  const words = reasons.filter(([amount]) => amount > 0).map(([, text]) => text)
  return words.length > 0 ? [`Not shown: ${words.join(', ')}`] : []
}
