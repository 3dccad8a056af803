import { MiB } from '../common/limits.js'

/**
 * These limit only how much of a file is kept in memory or drawn. A file that exceeds them is still checked to its end
 * and published.
 */
export const FITS_LIMITS = {
  /** How many cards with values are kept per header. COMMENT and HISTORY cards do not count. */
  headerCards: 20_000,
  /** No further HDU is kept once the headers of a file reach this total size. */
  headerBytes: 16 * MiB,
  hdus: 1000,
  /** A table is drawn from memory. An image is binned as it is read, and so needs no limit. */
  rows: 1_000_000,
  rowBytes: 1 * MiB
} as const
