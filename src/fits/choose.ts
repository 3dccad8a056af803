import { InputError } from '../problems.js'
import { didYouMean, listSome, quote } from '../text.js'
import { type Hdu, headerOf } from './hdu.js'
import type { CardValue } from './header.js'
import { basicKindOf, isSignificanceMap } from './kind.js'

/** The HDU with that number or EXTNAME. Without a selector, the one that holds the science. */
export function chooseHdu(hdus: readonly Hdu[], selector?: string): Hdu {
  if (selector === undefined) return scienceHdu(hdus)
  const wanted = selector.trim().toUpperCase()
  const names = hdus.map(nameOf)
  const hdu = hdus[/^\d+$/.test(wanted) ? Number(wanted) : names.indexOf(wanted)]
  if (hdu && wanted) return hdu
  const list = listSome(names.map((name, index) => (name ? `${index} (${name})` : String(index))))
  const hint = /\D/.test(wanted) ? didYouMean(wanted, names.filter(Boolean)) : ''
  throw new InputError(`has no HDU ${quote(selector)}.${hint} Its HDUs are ${list}.`)
}

/** A card of the HDU, or else of the primary one. The key may be in any case. */
export function cardValue(hdus: readonly Hdu[], hdu: Hdu, key: string): CardValue {
  const header = headerOf(hdu, hdus)
  const wanted = key.toUpperCase().replace(/^HIERARCH /, '')
  const value = header.value(wanted)
  if (value) return value
  if (header.has(wanted)) throw new InputError(`has no value in its card ${wanted}.`)
  const keys = header.keys()
  const place = hdu.index > 0 ? `HDU ${hdu.index} or the primary one` : 'HDU 0'
  throw new InputError(
    `has no card ${quote(key)} in ${place}.${didYouMean(wanted, keys)} The cards are ${listSome(keys, 200)}.`
  )
}

function nameOf(hdu: Hdu): string {
  return headerOf(hdu).word('EXTNAME') || (hdu.index === 0 ? 'PRIMARY' : '')
}

function scienceHdu(hdus: readonly Hdu[]): Hdu {
  const ranks = hdus.map(rank)
  const hdu = hdus[ranks.indexOf(Math.min(...ranks))]
  if (!hdu) throw new InputError('has no HDU.')
  return hdu
}

/** The lowest rank wins. Tables come before images, because many spectra carry a map of their region. */
function rank(hdu: Hdu): number {
  const header = headerOf(hdu)
  const kind = basicKindOf(header)
  const name = header.word('EXTNAME')
  const isScienceTable = kind === 'lightcurve' || kind === 'spectrum' || kind === 'events'
  const preferences = [
    isScienceTable && hdu.dataBytes > 0,
    kind === 'image' && isSignificanceMap(header),
    kind === 'image' && name === 'SCI',
    kind === 'image',
    kind !== undefined,
    hdu.dataBytes > 0 && name !== 'GROUPING',
    true
  ]
  return preferences.indexOf(true)
}
