import { readBoolean } from './manifest/values.js'
import { InputError } from './problems.js'
import { quote } from './text.js'

const PRODUCTION = {
  dispatcher: 'https://www.astro.unige.ch/mmoda/dispatch-data',
  gallery: 'https://www.astro.unige.ch/mmoda/gallery'
} as const

export interface Settings {
  dispatcherUrl: string
  galleryUrl?: string
  only: string[]
  skipUnchanged: boolean
  keepGoing: boolean
  concurrency: number
  retries: number
  timeoutMs: number
  /** The pause before the first retry. It doubles with each. */
  backoffMs: number
  /** How long the server may still be at work on a post whose answer was lost. */
  watchMs: number
  /** A publish of up to this many products looks each one up first. For more, that would slow it down too much. */
  maxProductLookups: number
}

/** Reads the options that the action and the command share. `option` gives '' for one that is not set. */
export function readSettings(option: (name: string) => string): Settings {
  const dispatcherUrl = readDispatcherUrl(option('dispatcher-url') || PRODUCTION.dispatcher)
  const galleryUrl = option('gallery-url') || (dispatcherUrl === PRODUCTION.dispatcher ? PRODUCTION.gallery : '')
  return {
    dispatcherUrl,
    galleryUrl: galleryUrl ? readBaseUrl('gallery-url', galleryUrl) : undefined,
    only: lines(option('only')),
    skipUnchanged: readChoice('skip-unchanged', option('skip-unchanged') || 'false'),
    keepGoing: readChoice('keep-going', option('keep-going') || 'false'),
    concurrency: readWholeNumber('concurrency', option('concurrency') || '4', 1, 32),
    retries: readWholeNumber('retries', option('retries') || '4', 0, 20),
    timeoutMs: readWholeNumber('timeout', option('timeout').replace(/(?<=\d) ?s$/, '') || '900', 1, 86_400) * 1000,
    backoffMs: 500,
    watchMs: 10_000,
    maxProductLookups: 25
  }
}

export function lines(text: string): string[] {
  return text
    .split('\n')
    .map(line => line.trim())
    .filter(Boolean)
}

export function readChoice(name: string, text: string, choices = 'true or false'): boolean {
  const value = readBoolean(text)
  if (value === undefined) throw new InputError(`${name} must be ${choices}, not ${quote(text)}.`)
  return value
}

export function readWholeNumber(name: string, text: string, least: number, most: number): number {
  const value = Number(text)
  if (/^\d+$/.test(text) && value >= least && value <= most) return value
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${quote(text)}.`)
}

function readDispatcherUrl(text: string): string {
  const base = readBaseUrl('dispatcher-url', text)
  const { protocol, hostname } = new URL(base)
  if (protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)) return base
  throw new InputError('dispatcher-url must use https, since the token travels with it. Only loopback may use http.')
}

function readBaseUrl(name: string, text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined
  // The value is not repeated in the message: it may hold a password.
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw new InputError(`${name} must be an address like https://host/path, without a password, query or fragment.`)
  }
  return url.origin + url.pathname.replace(/\/+$/, '')
}
