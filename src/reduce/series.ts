/** A measurement over the bin from `from` to `to`. */
export interface Point {
  from: number
  to: number
  y: number
  /** It is 0 if the point has no error. */
  error: number
  /** The upper limit, if nothing was detected. It is drawn in place of `y`. */
  limit?: number
}

/** The data needed to draw a light curve or a spectrum. */
export interface Series {
  /** Each call generates the points again, so that a million points never have to be in memory as objects. */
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
 * A note that lists what a picture leaves out, if anything. Each reason is a count and its text. Reasons with a count
 * of 0 are skipped.
 */
export function notShown(...reasons: [amount: number, words: string][]): string[] {
  const words = reasons.filter(([amount]) => amount > 0).map(([, text]) => text)
  return words.length > 0 ? [`Not shown: ${words.join(', ')}`] : []
}
