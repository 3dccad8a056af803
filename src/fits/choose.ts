import { InputError } from '../common/problems.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import { type Hdu, headerOf } from './hdu.js'
import type { CardValue, Header } from './header.js'
import { basicKindOf, type FitsKind, isSignificanceMap, kindOf } from './kind.js'
import { isSameSpelling, mayBeSameSource, sourceIn } from './source-name.js'

/**
 * Returns the HDU that the selector names by number or EXTNAME. Without a selector, it returns the HDU most likely to
 * hold the science data. If several are equally likely, an HDU whose header names one of `sources` is preferred.
 */
export function chooseHdu(hdus: readonly Hdu[], selector?: string, sources: readonly string[] = []): Hdu {
  if (selector !== undefined) return selectHdu(hdus, selector)
  const best = bestHdus(hdus, kindOf)
  return (best.length > 1 && hduOfSource(best, hdus, sources)) || best[0]
}

/**
 * The HDU whose cards may go into a product's name. The product's id depends on the name, so this choice must never
 * change.
 */
export function namingHdu(hdus: readonly Hdu[], selector?: string): Hdu {
  return selector === undefined ? bestHdus(hdus, basicKindOf)[0] : selectHdu(hdus, selector)
}

/** The other images that `chooseHdu` could equally have chosen, if it chose the image `hdu`. */
export function alternativeImages(hdus: readonly Hdu[], hdu: Hdu): Hdu[] {
  return kindOf(headerOf(hdu)) === 'image' ? bestHdus(hdus, kindOf).filter(other => other !== hdu) : []
}

/** The distinct source names in the headers of a file. */
export function sourceNames(hdus: readonly Hdu[]): string[] {
  return [...new Set(hdus.flatMap(hdu => sourceIn(headerOf(hdu))?.name ?? []))]
}

function selectHdu(hdus: readonly Hdu[], selector: string): Hdu {
  const wanted = selector.trim().toUpperCase()
  const names = hdus.map(nameOf)
  const hdu = hdus[/^\d+$/.test(wanted) ? Number(wanted) : names.indexOf(wanted)]
  if (hdu && wanted) return hdu
  const list = listSome(names.map((name, index) => (name ? `${index} (${name})` : String(index))))
  const hint = /\D/.test(wanted) ? didYouMean(wanted, names.filter(Boolean)) : ''
  throw new InputError(`has no HDU ${quote(selector)}.${hint} Its HDUs are ${list}.`)
}

/** Reads a card from the HDU, or from the primary HDU if the card is missing there. The key is case-insensitive. */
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

function hduOfSource(candidates: Hdu[], hdus: readonly Hdu[], sources: readonly string[]): Hdu | undefined {
  if (sources.length === 0) return undefined
  // An HDU that names the source itself comes before one that only inherits the name.
  const named = [[], hdus].flatMap(inherited =>
    candidates.flatMap(hdu => {
      const name = sourceIn(headerOf(hdu, inherited))?.name
      return name ? { hdu, name } : []
    })
  )
  const matches = [isSameSpelling, mayBeSameSource].flatMap(isMatch =>
    sources.flatMap(source => named.filter(({ name }) => isMatch(name, source)))
  )
  return matches[0]?.hdu
}

function bestHdus(hdus: readonly Hdu[], kindIn: (header: Header) => FitsKind | undefined): [Hdu, ...Hdu[]] {
  const ranks = hdus.map(hdu => {
    const header = headerOf(hdu)
    return rank(hdu, header, kindIn(header))
  })
  const lowest = Math.min(...ranks)
  const [first, ...others] = hdus.filter((_, index) => ranks[index] === lowest)
  if (!first) throw new InputError('has no HDU.')
  return [first, ...others]
}

/** The lowest rank wins. Tables come before images, because many spectra carry a map of their region. */
function rank(hdu: Hdu, header: Header, kind: FitsKind | undefined): number {
  const name = header.word('EXTNAME')
  const isScienceTable = kind === 'lightcurve' || kind === 'spectrum' || kind === 'events' || kind === 'pixels'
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
