import { MiB } from '../common/limits.js'

/** A file beyond these is still checked to its end and published. Only what is kept or drawn of it is limited. */
export const FITS_LIMITS = {
  /** The cards with values that are kept of one header. COMMENT and HISTORY cards do not count. */
  headerCards: 20_000,
  /** No further HDU is kept once the headers of a file take this much. */
  headerBytes: 16 * MiB,
  hdus: 1000,
  /** A table is drawn from memory. An image is binned as it is read, and so needs no limit. */
  rows: 1_000_000,
  rowBytes: 1 * MiB
} as const
