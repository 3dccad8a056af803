import type { Header } from '../fits/header.js'
import { missionOf } from '../fits/instruments.js'
import { isBackground } from '../fits/kind.js'

/**
 * The note, if any, that tells the reader how a spectrum or a light curve relates to the background.
 *
 * @param looksRaw whether the data seem to include the background. A header that says otherwise wins.
 */
export function backgroundNotes(header: Header, looksRaw: boolean): string[] {
  if (isBackground(header)) return ['This is the background, not the source']
  const isNet = header.word('HDUCLAS2') === 'NET' || header.isTrue('BACKAPP') || missionOf(header).isNet
  return looksRaw && !isNet ? ['Background not subtracted'] : []
}

/**
 * Whether all values are non-negative integers, ignoring blanks. Such values look like raw counts, because subtracting
 * a background leaves fractions or negative values.
 */
export function areWholeCounts(values: Float64Array): boolean {
  return values.every(value => Number.isNaN(value) || (Number.isInteger(value) && value >= 0))
}
