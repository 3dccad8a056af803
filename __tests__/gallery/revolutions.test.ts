import { expect, test } from 'vitest'
import { describeRevolutions, estimateRevolution } from '../../src/gallery/revolutions.js'

// Three times are from headers of INTEGRAL's data, two lie just inside the perigees that its data centre reports,
// and that of 2485 is what the dispatcher's own test expects of the real time service.
test.each([
  [51, '2003-03-15T23:28Z'],
  [665, '2008-03-24T23:58Z'],
  [2562, '2022-10-19T17:15Z'],
  [2028, '2018-11-29T06:00Z'],
  [2485, '2022-03-29T15:51Z'],
  [2231, '2020-05-24T09:00Z']
])('revolution %i includes %s', (revolution, time) => {
  const [first, last] = describeRevolutions(revolution, revolution).match(/[\d-]+/g)
  const day = time.slice(0, 10)
  expect([first <= day && day <= last, estimateRevolution(Date.parse(time))]).toEqual([true, revolution])
})

test.each([
  [-259, 2560, 'before 2002-10-17 to ~2022-10-16'],
  [-9, -2, 'before 2002-10-17'],
  [9, 2, undefined],
  [1, 1e15, undefined]
])('revolutions %i to %i are shown as %s', (first, last, text) => {
  expect(describeRevolutions(first, last)).toBe(text)
})
