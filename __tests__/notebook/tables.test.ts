// interop/tables.test.ts has astropy judge the values. These need no Python.
import { expect, test } from 'vitest'
import { ecsvToFits } from '../../src/notebook/ecsv.js'
import { TOKEN } from '../support/gallery.js'
import { cell, planNotebook, scrap } from '../support/notebooks.js'

const ecsv = (columns, rows, meta = []) =>
  [
    ...['%ECSV 1.0', '---', 'datatype:', ...columns.map(column => `- {${column}}`)].map(line => `# ${line}`),
    ...(meta.length > 0 ? ['meta: !!omap', ...meta] : []).map(line => `# ${line}`),
    '# schema: astropy-2.0',
    columns.map((_, index) => `c${index}`).join(' '),
    ...rows,
    ''
  ].join('\n')
const plan = (ascii, name = null, key = 'fits_file_scrap') =>
  planNotebook({ [key]: 'x' }, [cell('', [scrap('x', JSON.stringify({ binary: null, ascii, name, meta_data: '{}' }))])])
const ONE = ecsv(['name: a, datatype: int64'], ['1'])

test('a table becomes these cards and bytes, and nothing that changes from run to run', () => {
  const columns = [
    "name: 'E[TeV]', unit: 1e-12 erg / (s cm2), datatype: float32",
    'name: id, datatype: int64',
    'name: n, datatype: uint16',
    'name: ok, datatype: bool',
    'name: label, datatype: string',
    "name: v, datatype: string, subtype: 'int16[1,2]'"
  ]
  const rows = ['1.5 9007199254740993 65535 True "a ""b" [[1,null]]', '"" "" 0 "" #c [[-32768,2]]']
  const bytes = ecsvToFits(ecsv(columns, rows, ["- {object: 'Crab'}", '- {NAXIS2: 9}', '- {fit index: 2.0}']))
  const cards = bytes.toString('latin1', 2880, 5760).match(/.{80}/g)
  expect(
    cards
      .map(card => card.replaceAll(' ', ''))
      .join(' ')
      .trim()
  ).toBe(
    "XTENSION='BINTABLE' BITPIX=8 NAXIS=2 NAXIS1=23 NAXIS2=2 PCOUNT=0 GCOUNT=1 TFIELDS=6 " +
      "TTYPE1='E[TeV]' TFORM1='E' TUNIT1='10**-12ergs-1cm-2' TTYPE2='id' TFORM2='K' TNULL2=-9223372036854775808 " +
      "TTYPE3='n' TFORM3='I' TZERO3=32768 TTYPE4='ok' TFORM4='L' TTYPE5='label' TFORM5='4A' " +
      "TTYPE6='v' TFORM6='2I' TNULL6=-32767 TDIM6='(2,1)' OBJECT='Crab' HIERARCHfitindex=2.0 END"
  )
  expect(bytes.toString('hex', 5760)).toBe(
    '3fc00000 0020000000000001 7fff 54 61202262 00018001 7fc00000 8000000000000000 8000 00 23630000 80000002'
      .replaceAll(' ', '')
      .padEnd(2 * 2880, '0')
  )
})

test.each([
  [null, 'x.fits'],
  ['astropy table', 'x.fits'],
  ['Crab v2.a', 'Crab v2.a.fits'],
  ['out/points.ecsv', 'points.fits']
])('a table called %j is published as %s', async (name, file) => {
  expect(await plan(ONE, name)).toMatchObject({ errors: [], warnings: [], files: [{ name: file }] })
})

test.each([
  ['name: who, datatype: string', ['Zoë'], /column "who" holds "Zoë"/],
  ['name: who, datatype: string', ['"a\nb"'], /column "who" holds "a\\nb"/],
  ['name: "\\u03bd", datatype: float64', ['1'], /column "ν" has a name that is not plain ASCII/],
  [`name: ${'a'.repeat(69)}, datatype: float64`, ['1'], /at most 68 characters/],
  ['name: t, datatype: float128', ['1'], /column "t" is of type float128/],
  ['name: t, datatype: datetime64', ['2020-01-01'], /column "t" is of type datetime64/],
  ['name: o, datatype: string, subtype: json', ['[1,2]'], /column "o" holds Python objects/],
  ['name: u, datatype: uint64', ['18446744073709551615', '""'], /column "u" has masked values/],
  ["name: v, datatype: string, subtype: 'int64[2,null]'", ['[[1],[2]]'], /column "v" holds arrays/],
  ["name: v, datatype: string, subtype: 'int64[2]'", ['[1]'], /damaged.*column "v"/],
  ['name: n, datatype: int8', ['128'], /damaged.*column "n" holds "128"/],
  ['name: n, datatype: float64', ['0x10'], /damaged.*column "n"/],
  ['name: n, datatype: int8', ['1 2'], /damaged.*row 1/],
  ['name: n, datatype: string', ['"a'], /damaged.*stray quote/],
  ['name: [', [], /damaged.*not YAML/],
  ['name: t, datatype: string', [TOKEN], /holds an access token/]
])('a column {%s} of %j is an error that says so', async (column, rows, message) => {
  expect((await plan(ecsv([column], rows))).errors).toEqual([expect.stringMatching(message)])
})

test('a table is no picture', async () => {
  expect((await plan(ONE, null, 'gallery_image_scrap')).errors).toEqual([expect.stringContaining('in fits_file_scrap')])
})

test.each([
  ['mag(AB)', true, undefined],
  ['hourangle', true, undefined],
  ['ct / s', true, 'count s-1'],
  ['mag(AB)', false, 'mag(AB)']
])('the unit %s, if being a Quantity is %s, gives the TUNIT %s', (unit, isQuantity, expected) => {
  const meta = [
    '- __serialized_columns__:',
    `    a: {__class__: astropy.units.quantity.Quantity, unit: {unit: ${unit}}, value: {name: a}}`
  ]
  const bytes = ecsvToFits(ecsv([`name: a, unit: ${unit}, datatype: float64`], ['1'], isQuantity ? meta : []))
  expect(/TUNIT1 *= '(.*?) *'/.exec(bytes.toString('latin1'))?.[1]).toBe(expected)
})

test('a Magnitude gets no TUNIT, which astropy would refuse', () => {
  const meta = [
    '- __serialized_columns__:',
    '    a: {__class__: astropy.units.function.logarithmic.Magnitude, unit: {unit: mag(1)}, value: {name: a}}'
  ]
  expect(ecsvToFits(ecsv(['name: a, unit: mag, datatype: float64'], ['1'], meta)).toString()).not.toContain('TUNIT')
})

test('Time columns have their scales in the header, and a format that astropy can restore', () => {
  const time = (name, format, scale) =>
    `    ${name}: {__class__: astropy.time.core.Time, format: ${format}, precision: 3, scale: ${scale}, value: {name: ${name}}}`
  const meta = ['- __serialized_columns__:', time('a', 'datetime', 'tai'), time('b', 'mjd', 'tt')]
  const columns = ['name: a, datatype: string', 'name: b, datatype: float64']
  const header = ecsvToFits(ecsv(columns, ['2021-02-01T03:04:05.123456 59000.5'], meta)).toString()
  expect(header.match(/(TIMESYS|TCTYP\d) *= '\w+/g)).toEqual(["TIMESYS = 'TAI", "TCTYP2  = 'TT"])
  expect(header).toContain('format: isot, precision: 6')
})
