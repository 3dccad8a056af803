// The informative data set a picture's axes. Nothing real is hidden for that, and the picture says what is left out.
import { describe, expect, test } from 'vitest'
import { reduce } from '../../src/reduce/index.js'
import { ISGRI, source, sourceOf, table } from '../support/fits.js'
import { fixture } from '../support/project.js'

async function numbersOf(from) {
  const { points, notes } = await reduce(from, [], expect.fail)
  const all = [...points()]
  return { points: all, span: [all[0].from, all.at(-1).to], leftOut: notes.find(note => note.startsWith('Not shown')) }
}
const drawn = name => numbersOf(sourceOf(fixture(`fits/${name}`)))
const flat = (length, value) => Array(length).fill(value)

describe('a spectrum', () => {
  function withEdges(edges, columns, cards = {}) {
    const CHANNEL = [...edges.keys()].slice(1)
    const bounds = table({ CHANNEL, E_MIN: edges.slice(0, -1), E_MAX: edges.slice(1) }, { EXTNAME: 'EBOUNDS' })
    return numbersOf(source(table({ CHANNEL, ...columns }, cards), bounds))
  }
  const EDGES = [10, 20, 30, 40, 50, 60]
  /** 30 channels from 20 to 50 keV. */
  const FINE = Array.from({ length: 31 }, (_, index) => 20 + index)

  test("has the plain 2σ limit on a bin's mean", async () => {
    const { points } = await drawn('limit-doubled.pha')
    expect(points.map(({ y, limit }) => limit ?? y)).toEqual([1, 0.6, 0.6])
  })

  test.each([
    ['dead-channels.pha', [29.5, 1023.5], '30 empty channels'],
    ['overflow-channel.pha', [10, 194], '2 underflow or overflow channels']
  ])('%s covers %j', async (name, span, leftOut) => {
    expect(await drawn(name)).toMatchObject({ span, leftOut: `Not shown: ${leftOut}` })
  })

  test.each([
    ['at both ends, and keeps one in between', EDGES, { COUNTS: [0, 90, 0, 90, 0] }, [20, 50], '2 empty channels'],
    ['in falling order', EDGES.toReversed(), { COUNTS: [0, 0, 90, 90, 90] }, [10, 40], '2 empty channels'],
    ['of a group', EDGES, { COUNTS: [0, 0, 90, 90, 90], GROUPING: [1, -1, -1, 1, 1] }, [30, 60], '2 empty channels'],
    ['of rates', EDGES, { RATE: [0, 9, 9, 9, 9], STAT_ERR: [0, 1, 1, 1, 1] }, [20, 60], '1 empty channel'],
    [
      'beside flagged ones',
      EDGES,
      { COUNTS: [90, 0, 90, 90, 90], QUALITY: [1, 0, 0, 0, 0] },
      [30, 60],
      '1 channel flagged as bad, 1 empty channel'
    ],
    [
      'before an overflow channel',
      [...FINE, 900],
      { COUNTS: [...flat(29, 90), 0, 90] },
      [20, 49],
      '1 empty channel, 1 underflow or overflow channel'
    ]
  ])('leaves out empty channels %s', async (_, edges, columns, span, leftOut) => {
    expect(await withEdges(edges, columns)).toMatchObject({ span, leftOut: `Not shown: ${leftOut}` })
  })

  test.each([
    ['no counts at all', EDGES, { COUNTS: flat(5, 0) }],
    ['even channels from zero', FINE.map(kev => kev - 20), { COUNTS: flat(30, 90) }],
    ['a few broad bands', [0.5, 2, 2.3, 45, 50, 150], { COUNTS: flat(5, 90) }],
    ['a single channel', [0, 100], { COUNTS: [90] }],
    [
      "each group's rate in one of its channels",
      EDGES,
      { RATE: [0, 9, 0, 9, 0], STAT_ERR: [0, 1, 0, 1, 0], GROUPING: [1, -1, -1, 1, -1] }
    ]
  ])('with %s is drawn whole', async (_, edges, columns) => {
    expect(await withEdges(edges, columns)).toMatchObject({ span: [edges[0], edges.at(-1)], leftOut: undefined })
  })

  test.each([
    ['after its last count, where counts thin out', [...flat(10, 90), ...flat(10, 0), 1, ...flat(9, 0)], [30, 50]],
    ["at its last count, where the detector's range ends", [...flat(20, 90), 2, 1, ...flat(8, 0)], [40, 42]]
  ])('ends %s', async (_, COUNTS, [from, to]) => {
    expect((await withEdges(FINE, { COUNTS })).points.at(-1)).toMatchObject({ from, to })
  })

  test("of a faint source keeps ISGRI's limits, however wide its last channel is", async () => {
    const columns = { RATE: [9, 0.1, -0.4, ...flat(28, 0)], STAT_ERR: flat(31, 1) }
    const { points, ...rest } = await withEdges([...FINE, 1000], columns, ISGRI)
    expect(rest).toEqual({ span: [20, 1000], leftOut: undefined })
    expect(points.at(-1)).toMatchObject({ from: 50, limit: 2 / 950 })
  })
})

describe('a light curve', () => {
  /** A steady curve, with other rows in its middle. */
  async function around([level, error], RATE, ERROR) {
    const values = [...flat(30, level), ...RATE, ...flat(30, level)]
    const errors = [...flat(30, error), ...ERROR, ...flat(30, error)]
    const { points, leftOut } = await numbersOf(
      source(table({ TIME: [...values.keys()], RATE: values, ERROR: errors }))
    )
    return { kept: points.slice(30, -30).map(({ y }) => y), leftOut }
  }

  test('loses a noisy point far below zero, and keeps its flare', async () => {
    const { points, leftOut } = await drawn('negative-outlier.lc')
    const range = [Math.min(...points.map(({ y }) => y)), Math.max(...points.map(({ y }) => y))]
    expect([range, leftOut]).toEqual([[expect.closeTo(-0.337), 12], 'Not shown: 1 bin with a huge error'])
  })

  test.each([
    ['in a row', [2, 1], [-50, 6, -30], [14, 1, 3.5], [6]],
    ['of a bright source', [100, 5], [-300, 140], [35, 5], [140]],
    ['beside an eclipse', [10, 0.5], [0, 0, -50], [3, 3, 14], [0, 0]]
  ])('loses noisy points far below zero %s', async (_, steady, values, errors, kept) => {
    expect(await around(steady, values, errors)).toEqual({ kept, leftOut: expect.stringContaining('huge error') })
  })

  test.each([
    ['a flare with large errors', [2, 1], [30, 60, 25], [12, 14, 12]],
    ['a flare of a few counts', [1, 1], [10, 3], [Math.sqrt(10), Math.sqrt(3)]],
    ['an eclipse', [100, 1], [1, 0, -1], [1, 1, 1]],
    ['a noisy eclipse that dips below zero', [100, 1], [-12, 3, -8], [10, 10, 10]],
    ['an eclipse with too much background subtracted', [10, 0.5], [12, -7, -7, 8], [0.5, 2, 2, 0.5]],
    ['an eclipse in a flux whose mean was subtracted', [0, 1], [-50, -80, -50], [1.5, 4, 4]],
    ['ordinary noise below zero', [0, 1], [-3, 3], [1, 1]]
  ])('keeps %s', async (_, steady, values, errors) => {
    expect(await around(steady, values, errors)).toEqual({ kept: values, leftOut: undefined })
  })
})
