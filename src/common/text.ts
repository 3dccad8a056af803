import { closest, distance } from 'fastest-levenshtein'

/** Created on first use, because creating a collator takes milliseconds. */
let collator: Intl.Collator | undefined

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…` : text
}

export function quote(text: string): string {
  return `"${shorten(text, 120)}"`
}

export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function count(amount: number, noun: string): string {
  return `${formatNumber(amount)} ${noun}${amount === 1 ? '' : 's'}`
}

export function listSome(items: readonly string[], most = 40): string {
  if (items.length === 0) return 'none'
  const rest = items.length - most
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${formatNumber(rest)} more` : '')
}

/** Sorts lc-2 before lc-10. The order is the same on every machine. */
export function compareNaturally(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true })
  return collator.compare(a, b)
}

/** Returns the same string for names that differ only in letter case or Unicode normal form. */
export function foldCase(name: string): string {
  return name.normalize('NFC').toLowerCase()
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10))
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['B', 'KiB', 'MiB', 'GiB'][power]}`
}

/** The choice that `word` is probably a typo for. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  if (choices.length === 0) return undefined
  const lower = choices.map(choice => choice.toLowerCase())
  const typed = word.toLowerCase()
  const best = closest(typed, lower)
  const isTypo = distance(typed, best) <= Math.max(1, Math.ceil(typed.length / 4))
  return isTypo ? choices[lower.indexOf(best)] : undefined
}

/** Returns " Did you mean …?", with a leading space, or '' if no choice is close to `word`. */
export function didYouMean(word: string, choices: readonly string[]): string {
  const choice = nearest(word, choices)
  return choice ? ` Did you mean ${choice}?` : ''
}

/** Product ids depend on this function, through `id_params`, so its behaviour must never change. */
export function readBoolean(text: string): boolean | undefined {
  return /^(true|yes)$/i.test(text) ? true : /^(false|no)$/i.test(text) ? false : undefined
}
