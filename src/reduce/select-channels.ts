// Decides which channels at the two ends of a spectrum are drawn. The ends set the axes, so they must be measurements.

import { extent, max } from 'd3-array'
import { count } from '../common/text.js'
import type { Channels } from './channels.js'
import type { Bounds } from './response.js'
import { notShown } from './series.js'

/** A spectrum with fewer channels is made of broad bands, which may have any width. */
const MIN_CHANNELS_WITH_OVERFLOW = 20
/** An overflow channel is over this many times as wide as its neighbour, on a log axis. */
const OVERFLOW_WIDTH = 8
/** A channel that starts at zero has no width on a log axis, so it is compared in keV. */
const UNDERFLOW_WIDTH = 2

interface Selection {
  isUsed: (row: number) => boolean
  /** The bins that start above this are empty, and are not drawn. */
  end: number
  /** Says what is not shown, given the number of channels that were drawn. */
  notesFor: (drawn: number) => string[]
}

export function selectChannels(channels: Channels, bounds: Bounds, mayOverflow: boolean): Selection {
  const { numbers } = channels
  const ends = mayOverflow && numbers.length >= MIN_CHANNELS_WITH_OVERFLOW ? [0, numbers.length - 1] : []
  const overflows = ends.filter(row => !channels.isFlagged(row) && isOverflow(bounds, row, row ? row - 1 : 1))
  const middleOf = (row: number): number => ((bounds.from[row] as number) + (bounds.to[row] as number)) / 2
  const isInformative = (row: number): boolean =>
    !channels.isEmpty(row) && !channels.isFlagged(row) && !overflows.includes(row)
  const middles = numbers.map((_, row) => (isInformative(row) ? middleOf(row) : NaN))
  // A spectrum without any counts is drawn whole, as upper limits.
  const [start = -Infinity, end = Infinity] = extent(middles)
  // Where counts thin out, a bin that ended at the last count would have too high a rate. So the last bin may go on for
  // almost as far as the last two channels with counts are apart.
  const reach = end + 0.9 * (end - (max(middles.filter(middle => middle < end)) ?? -Infinity))
  const isUsed = (row: number): boolean => !overflows.includes(row) && middleOf(row) >= start && middleOf(row) < reach
  const notesFor = (drawn: number): string[] => {
    const flagged = numbers.reduce((total, _, row) => total + Number(channels.isFlagged(row)), 0)
    const empty = numbers.length - flagged - overflows.length - drawn
    return notShown(
      [flagged, `${count(flagged, 'channel')} flagged as bad`],
      [empty, count(empty, 'empty channel')],
      [overflows.length, count(overflows.length, 'underflow or overflow channel')]
    )
  }
  return { isUsed, end, notesFor }
}

/** Whether a channel collects all the events below or above the detector's range, as those of Swift/BAT do. */
function isOverflow({ from, to }: Bounds, row: number, neighbour: number): boolean {
  const startsAtZero = Math.min(from[row] as number, to[row] as number) <= 0
  const onAxis = startsAtZero ? Number : Math.log
  const width = (each: number): number => Math.abs(onAxis(to[each] as number) - onAxis(from[each] as number))
  return width(row) > (startsAtZero ? UNDERFLOW_WIDTH : OVERFLOW_WIDTH) * width(neighbour)
}
