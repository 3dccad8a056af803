import { axesOf } from './hdu.js'
import type { Header } from './header.js'

export type FitsKind = 'image' | 'lightcurve' | 'spectrum' | 'response' | 'events' | 'pixels' | 'catalogue'

/** The columns that can hold a light curve's brightness, in order of preference. */
export const BRIGHTNESS_COLUMNS = ['RATE', 'RATE1', 'NET_RATE', 'COUNT_RATE', 'COUNTS', 'FLUX', 'PDCSAP_FLUX']
export const MAGNITUDE_COLUMNS = ['MAG', 'MAGNITUDE']

/** The columns of a source catalogue, as MMODA and INTEGRAL's own software name them, in order of preference. */
export const CATALOGUE_COLUMNS = {
  name: ['SRC_NAMES', 'NAME', 'SOURCE_NAME', 'SRC_NAME'],
  ra: ['RA', 'RA_OBJ', 'RAJ2000'],
  dec: ['DEC', 'DEC_OBJ', 'DEJ2000', 'DECJ2000']
}

const OGIP_CLASSES = new Map<string, FitsKind>([
  ['LIGHTCURVE', 'lightcurve'],
  ['SPECTRUM', 'spectrum'],
  ['RESPONSE', 'response'],
  ['EVENTS', 'events'],
  ['EVENT', 'events']
])
/** The limit of the FITS standard. */
export const MAX_COLUMNS = 999

/** What an HDU holds. */
export function kindOf(header: Header): FitsKind | undefined {
  const basic = basicKindOf(header)
  if (isDummyImage(header)) return undefined
  if (basic === 'lightcurve' && hasImageInEachRow(header)) return 'pixels'
  // A GROUPING table is an index that repeats other HDUs' cards as its columns, so it can look like a catalogue.
  if (basic || header.word('EXTNAME') === 'GROUPING') return basic
  const columns = columnNames(header)
  const has = (names: string[]): boolean => names.some(name => columns.includes(name))
  if (columns.includes('TIME')) return has(MAGNITUDE_COLUMNS) ? 'lightcurve' : undefined
  return Object.values(CATALOGUE_COLUMNS).every(has) ? 'catalogue' : undefined
}

/**
 * An HDU's kind according to its OGIP class, or to its shape and columns if it states no class. This decides which HDU
 * gives a product its name, and so must never change. Add new kinds to `kindOf` instead.
 */
export function basicKindOf(header: Header): FitsKind | undefined {
  const stated = OGIP_CLASSES.get(header.word('HDUCLAS1').replace(/[ _]/g, ''))
  if (stated === 'response') return stated
  if (['', 'IMAGE'].includes(header.word('XTENSION')) || header.isTrue('ZIMAGE')) {
    const axes = axesOf(header)
    return axes.length >= 2 && axes.every(length => length > 0) ? 'image' : undefined
  }
  if (stated) return stated
  const name = header.word('EXTNAME')
  if (name === 'EVENTS') return 'events'
  const columns = columnNames(header)
  const has = (...names: string[]): boolean => names.some(column => columns.includes(column))
  if (name === 'EBOUNDS' || (has('ENERG_LO') && has('MATRIX', 'SPECRESP'))) return 'response'
  if (has('CHANNEL') && has('RATE', 'COUNTS')) return 'spectrum'
  return (has('TIME') || name === 'RATE') && has(...BRIGHTNESS_COLUMNS) ? 'lightcurve' : undefined
}

/** Whether an image is one pixel wide or high. Some programs write such a placeholder instead of an empty HDU. */
export function isDummyImage(header: Header): boolean {
  return basicKindOf(header) === 'image' && axesOf(header).slice(0, 2).includes(1)
}

/** In the pixel files of Kepler and TESS, each cell of the brightness column is an image. */
function hasImageInEachRow(header: Header): boolean {
  const columns = columnNames(header)
  const brightness = BRIGHTNESS_COLUMNS.find(name => columns.includes(name)) ?? ''
  const axes = header.word(`TDIM${columns.indexOf(brightness) + 1}`).match(/\d+/g) ?? []
  return axes.filter(length => Number(length) > 1).length > 1
}

/** The names of a table's columns, in upper case. */
export function columnNames(header: Header): string[] {
  const length = Math.min(header.number('TFIELDS') ?? 0, MAX_COLUMNS)
  return Array.from({ length }, (_, index) => header.word(`TTYPE${index + 1}`))
}

export function isSignificanceMap(header: Header): boolean {
  return [header.word('IMATYPE'), header.word('EXTNAME')].includes('SIGNIFICANCE')
}

/** Whether a spectrum or a light curve is of the background, as OGIP marks it. */
export function isBackground(header: Header): boolean {
  return ['BKG', 'BACKGROUND'].includes(header.word('HDUCLAS2'))
}

/**
 * Whether a light curve was written by XRONOS's lcurve. Some versions do not name themselves in the header, and are
 * recognised by a TIMEZERI card together with a RATE1 column.
 */
export function isXronos(header: Header): boolean {
  const isNamed = header.word('CREATOR').includes('XRONOS') || header.word('CONTENT') === 'XRONOS OUTPUT'
  return isNamed || (header.has('TIMEZERI') && columnNames(header).includes('RATE1'))
}
