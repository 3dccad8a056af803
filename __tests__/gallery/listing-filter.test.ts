import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitFilter } from '../../src/gallery/listing-filter.js'

test('the parts of a period take every product once, and are narrow', () => {
  const pair = fc.tuple(fc.nat(1200), fc.oneof(fc.nat(1), fc.nat(900))).map(([start, span]) => [start, start + span])
  const check = ([first, last], [rev1, rev2]) => {
    const parts = splitFilter({ revolutions: { first, last } }).map(({ revolutions }) => revolutions)
    const span = rev1 === rev2 ? 'one' : 'several'
    const takers = parts.filter(part => rev1 >= part.first && rev2 <= part.last && (part.span ?? span) === span)
    expect(takers.length).toBe(Number(rev1 >= first && rev2 <= last))
    expect(parts.filter(part => part.span !== 'several' && part.last - part.first >= 250)).toEqual([])
  }
  fc.assert(fc.property(pair, pair, check), { seed: 1, numRuns: 2000 })
})
