// Decides which channels at the two ends of a spectrum are drawn.

import { count } from '../common/text.js'
import type { Channels } from './channels.js'
import type { Bounds } from './response.js'
import { notShown } from './series.js'

/** An overflow channel is at least this many times as wide as its neighbour, on a log axis. */
const OVERFLOW_WIDTH = 8
/** A channel that starts at zero has no width on a log axis, so it is compared in keV. */
const UNDERFLOW_WIDTH = 2

/**
 * The first and last rows to draw. The ends of a spectrum set its axes, so they must hold a measurement. `notesFor` says
 * what is not shown, given the number of channels that were drawn.
 *
 * @param kev the energies of the channels, if the spectrum may have underflow and overflow channels
 */
export function selectChannels(
  channels: Channels,
  kev: Bounds | undefined
): { rows: [number, number]; notesFor: (drawn: number) => string[] } {
  const { numbers } = channels
  const end = numbers.length - 1
  const overflows = [0, end].filter(row => kev && !channels.isFlagged(row) && isOverflow(kev, row, row ? row - 1 : 1))
  const isInformative = (_: number, row: number): boolean =>
    !channels.isEmpty(row) && !channels.isFlagged(row) && !overflows.includes(row)
  const first = numbers.findIndex(isInformative)
  const flagged = numbers.reduce((total, _, row) => total + Number(channels.isFlagged(row)), 0)
  // A spectrum without any counts is drawn whole, as upper limits.
  const overflowing = first < 0 ? 0 : overflows.length
  return {
    rows: first < 0 ? [0, end] : [first, numbers.findLastIndex(isInformative)],
    notesFor(drawn) {
      const empty = numbers.length - flagged - overflowing - drawn
      return notShown(
        [flagged, `${count(flagged, 'channel')} flagged as bad`],
        [empty, count(empty, 'empty channel')],
        [overflowing, count(overflowing, 'underflow or overflow channel')]
      )
    }
  }
}

/** Whether a channel collects all the events below or above the detector's range, as those of Swift/BAT do. */
function isOverflow({ from, to }: Bounds, row: number, neighbour: number): boolean {
  const startsAtZero = Math.min(from[row] as number, to[row] as number) <= 0
  const onAxis = startsAtZero ? Number : Math.log
  const width = (each: number): number => Math.abs(onAxis(to[each] as number) - onAxis(from[each] as number))
  return width(row) > (startsAtZero ? UNDERFLOW_WIDTH : OVERFLOW_WIDTH) * width(neighbour)
}
