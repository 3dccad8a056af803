// The other files that a spectrum's header names (OGIP/92-007). Analysis programs find them by these names.

import { posix } from 'node:path'
import type { Header } from './header.js'
import { columnNames } from './kind.js'

/** The response, the effective area, the background and the correction. */
const CARDS = ['RESPFILE', 'ANCRFILE', 'BACKFILE', 'CORRFILE']

export function companionsNamedIn(header: Header): string[] {
  return CARDS.flatMap(card => fileNamedIn(header, card) ?? [])
}

/** A type II spectrum may name its companion files in columns, with one file for each row. */
export function namesCompanionsInColumns(header: Header): boolean {
  return columnNames(header).some(column => CARDS.includes(column))
}

/** The path in a card, without the HDU or the row that may follow it, as in rmf.fits[1] or arf.fits{2}. */
export function fileNamedIn(header: Header, card: string): string | undefined {
  return header.text(card)?.replace(/\[.*\]$|\{\d+\}$/, '')
}

/** The paths at which a spectrum's companion may be. It may have been moved beside the spectrum, gzipped or unpacked. */
export function placesOf(name: string, spectrumPath: string): string[] {
  const places = [name.replace(/\.gz$/, ''), comparableName(name)]
  return places.map(path => posix.join(posix.dirname(spectrumPath), path)).flatMap(path => [path, `${path}.gz`])
}

/** Strips the folder and any .gz ending from a path, because a card may differ from the actual file in both. */
export function comparableName(path: string): string {
  return path.replace(/^.*[/\\]/s, '').replace(/\.gz$/, '')
}
