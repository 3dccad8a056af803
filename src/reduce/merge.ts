// Merges the channels of a spectrum until each bin is significant. Nothing is lost: every channel is in exactly one
// bin.

/** Channels are merged until they have so many sigma. */
export const WANTED_SIGMA = 3
/** What stays below so many sigma is an upper limit, at that level. */
export const LIMIT_SIGMA = 2
/** A bin that is this clear is never merged into the doubtful one before it, whose noise would spoil it. */
const CLEAR_SIGMA = 6
/**
 * A merged bin spans at most an octave. A bin is drawn at its mean rate, and over a wider band the mean of a falling
 * spectrum lies so far below the spectrum at the bin's lower edge that it looks like a cutoff.
 */
export const WIDEST_RATIO = 2

/** Neighbouring channels, added up. */
export interface Bin {
  from: number
  to: number
  sum: number
  variance: number
  channels: number
  /** Some of its channels were merged here, and not by the file's GROUPING. */
  isMerged: boolean
  /** What one count adds to `sum`, added up over the channels. It is 0 unless the errors are Poisson's. */
  countWorth: number
  /** No channel is missing between the bin before and this one. */
  adjoins: boolean
  /** The file's own GROUPING puts it in one bin with the one before. */
  isGrouped: boolean
}

/** The groups that the file itself asks for. A missing channel splits its group, so that it stays a gap. */
export function grouped(channels: Iterable<Bin>): Iterable<Bin> {
  return joined(channels, (_, next) => next.isGrouped)
}

/** Merges each faint bin with the bins above it, until it is significant or as wide as a bin may be. */
export function merged(bins: Iterable<Bin>): Iterable<Bin> {
  const isFaint = (bin: Bin): boolean => sigmaOf(bin) < WANTED_SIGMA
  const isClear = (bin: Bin): boolean => bin.variance > 0 && sigmaOf(bin) >= CLEAR_SIGMA
  return joined(bins, (bin, next) => isFaint(bin) && !isClear(next) && next.to <= WIDEST_RATIO * bin.from)
}

/** The upper limit on a bin's sum, or undefined if the bin is a detection. */
export function upperLimitOf(bin: Bin): number | undefined {
  if (sigmaOf(bin) >= LIMIT_SIGMA) return undefined
  const worth = bin.countWorth / bin.channels
  if (!worth) return Math.max(0, bin.sum) + LIMIT_SIGMA * Math.sqrt(bin.variance)
  // Gehrels's approximation for few counts (1986, ApJ 303, 336). It gives a limit even where there are none.
  const counts = Math.max(0, bin.sum / worth)
  return worth * (counts + LIMIT_SIGMA * Math.sqrt(counts + 1) + (LIMIT_SIGMA ** 2 + 2) / 3)
}

/** Without an error, any positive sum counts as a detection. Rounding must not put 9 counts below 3 sigma. */
function sigmaOf({ sum, variance }: Bin): number {
  return sum > 0 ? sum / Math.sqrt(variance) + 1e-9 : 0
}

/** Joins neighbours while `shouldJoin` agrees. It changes the first bin of each run in place. */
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
      bin.countWorth += next.countWorth
    } else {
      if (bin) yield bin
      bin = next
    }
  }
  if (bin) yield bin
}
