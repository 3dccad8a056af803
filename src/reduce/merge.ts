// Merges the channels of a spectrum until each bin is significant. Nothing is lost: every channel is in exactly one
// bin.

/** Channels are merged until they reach this significance. */
const TARGET_SIGMA = 3
/** A bin that stays below this significance is drawn as an upper limit, at the same confidence level. */
export const LIMIT_SIGMA = 2
/** A bin of this significance is never merged into the faint bin before it, whose noise would dilute it. */
const STRONG_SIGMA = 6
/**
 * A merged bin spans at most an octave. A bin is drawn at its mean rate, and over a wider band the mean of a falling
 * spectrum lies so far below the spectrum at the bin's lower edge that it looks like a cutoff.
 */
const MAX_BIN_RATIO = 2

/** Neighbouring channels, added up. */
export interface Bin {
  from: number
  to: number
  sum: number
  variance: number
  channels: number
  /** Some of its channels were merged here, and not by the file's GROUPING. */
  isMerged: boolean
  /**
   * The amount that one count adds to `sum`, summed over the bin's channels. It is 0 unless the errors come from
   * Poisson statistics.
   */
  oneCountSum: number
  /** No channel is missing between the previous bin and this bin. */
  adjoins: boolean
  /** The file's own GROUPING joins this bin to the previous bin. */
  isGrouped: boolean
}

/** Applies the file's own GROUPING. A missing channel splits its group, so that the gap stays visible. */
export function applyGrouping(channels: Iterable<Bin>): Iterable<Bin> {
  return joined(channels, (_, next) => next.isGrouped)
}

/** Merges each faint bin with the bins above it, until it is significant or as wide as a bin may be. */
export function mergeFaintBins(bins: Iterable<Bin>): Iterable<Bin> {
  const isFaint = (bin: Bin): boolean => sigmaOf(bin) < TARGET_SIGMA
  const isStrong = (bin: Bin): boolean => bin.variance > 0 && sigmaOf(bin) >= STRONG_SIGMA
  return joined(bins, (bin, next) => isFaint(bin) && !isStrong(next) && next.to <= MAX_BIN_RATIO * bin.from)
}

/** The upper limit on a bin's sum, or undefined if the bin is a detection. */
export function upperLimitOf(bin: Bin): number | undefined {
  if (sigmaOf(bin) >= LIMIT_SIGMA) return undefined
  const oneCount = bin.oneCountSum / bin.channels
  if (!oneCount) return Math.max(0, bin.sum) + LIMIT_SIGMA * Math.sqrt(bin.variance)
  // Gehrels's approximation for few counts (1986, ApJ 303, 336). It gives a limit even for zero counts.
  const counts = Math.max(0, bin.sum / oneCount)
  return oneCount * (counts + LIMIT_SIGMA * Math.sqrt(counts + 1) + (LIMIT_SIGMA ** 2 + 2) / 3)
}

/**
 * A bin's significance. Without an error, any positive sum counts as a detection. The 1e-9 keeps rounding errors from
 * putting 9 counts below 3 sigma.
 */
function sigmaOf({ sum, variance }: Bin): number {
  return sum > 0 ? sum / Math.sqrt(variance) + 1e-9 : 0
}

/** Joins adjacent bins while `shouldJoin` returns true. It modifies the first bin of each group in place. */
function* joined(bins: Iterable<Bin>, shouldJoin: (bin: Bin, next: Bin) => boolean): Generator<Bin> {
  let bin: Bin | undefined
  for (const next of bins) {
    if (bin && next.adjoins && shouldJoin(bin, next)) {
      bin.from = Math.min(bin.from, next.from)
      bin.to = Math.max(bin.to, next.to)
      bin.sum += next.sum
      bin.variance += next.variance
      bin.channels += next.channels
      bin.isMerged ||= !next.isGrouped
      bin.oneCountSum += next.oneCountSum
    } else {
      if (bin) yield bin
      bin = next
    }
  }
  if (bin) yield bin
}
