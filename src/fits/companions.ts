// The other files that a spectrum's header names (OGIP/92-007). Analysis programs find them by these names.

import type { Header } from './header.js'
import { columnNames } from './kind.js'

/** The response, the effective area, the background and the correction. */
const CARDS = ['RESPFILE', 'ANCRFILE', 'BACKFILE', 'CORRFILE']

export function companionsNamedIn(header: Header): string[] {
  return CARDS.flatMap(card => fileNamedIn(header, card) ?? [])
}

/** A type II spectrum may name them in columns, a file for each of its rows. */
export function namesCompanionsInColumns(header: Header): boolean {
  return columnNames(header).some(column => CARDS.includes(column))
}

/** The path in a card, without the HDU or the row that may follow it, as in rmf.fits[1] or arf.fits{2}. */
export function fileNamedIn(header: Header, card: string): string | undefined {
  return header.text(card)?.replace(/\[.*\]$|\{\d+\}$/, '')
}

/** A card may name a folder, and may differ from the file in its .gz. */
export function comparableName(path: string): string {
  return path.replace(/^.*[/\\]/s, '').replace(/\.gz$/, '')
}
