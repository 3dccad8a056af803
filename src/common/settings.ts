import { resolve } from 'node:path'
import { type GetOption, type Option, type OptionName, OPTIONS, PRODUCTION } from './options.js'
import { InputError } from './problems.js'
import { quote, readBoolean } from './text.js'

export interface Settings {
  dispatcherUrl: string
  galleryUrl?: string
  only: string[]
  skipUnchanged: boolean
  keepGoing: boolean
  concurrency: number
  retries: number
  timeoutMs: number
  /** The delay before the first retry. It doubles with each further retry. */
  backoffMs: number
  /** How long the server may still be working on a post after the reply was lost. */
  watchMs: number
}

/** Reads the options that the action and the command share. */
export function readSettings(get: GetOption): Settings {
  const dispatcherUrl = readDispatcherUrl(readText('dispatcher-url', get))
  const galleryUrl = get('gallery-url') || (dispatcherUrl === PRODUCTION.dispatcher ? PRODUCTION.gallery : '')
  return {
    dispatcherUrl,
    galleryUrl: galleryUrl ? readBaseUrl('gallery-url', galleryUrl) : undefined,
    only: readList('only', get),
    skipUnchanged: readSwitch('skip-unchanged', get),
    keepGoing: readSwitch('keep-going', get),
    concurrency: readWholeNumber('concurrency', get),
    retries: readWholeNumber('retries', get),
    timeoutMs: readWholeNumber('timeout', name => get(name).replace(/(?<=\d) ?s$/, '')) * 1000,
    backoffMs: 500,
    watchMs: 10_000
  }
}

/** Returns an option's value, or its default if the option is not set. */
export function readText(name: OptionName, get: GetOption): string {
  const option: Option = OPTIONS[name]
  return get(name) || (option.default ?? '')
}

/** `auto`, `none`, or the absolute path of a receipt. */
export function readReceiptChoice(get: GetOption, base: string): string {
  const choice = readText('previous-receipt', get)
  return ['auto', 'none'].includes(choice) ? choice : resolve(base, choice)
}

export function readList(name: OptionName, get: GetOption): string[] {
  return get(name)
    .split('\n')
    .map(line => line.trim())
    .filter(Boolean)
}

export function readSwitch(name: OptionName, get: GetOption, choices = 'true or false'): boolean {
  const text = readText(name, get) || 'false'
  const value = readBoolean(text)
  if (value === undefined) throw new InputError(`${name} must be ${choices}, not ${quote(text)}.`)
  return value
}

export function readWholeNumber(name: OptionName, get: GetOption): number {
  const { range: [least, most] = [0, Infinity] }: Option = OPTIONS[name]
  const text = readText(name, get)
  const value = Number(text)
  if (/^\d+$/.test(text) && value >= least && value <= most) return value
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${quote(text)}.`)
}

function readDispatcherUrl(text: string): string {
  const base = readBaseUrl('dispatcher-url', text)
  const { protocol, hostname } = new URL(base)
  if (protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname)) return base
  throw new InputError(
    'dispatcher-url must use https, because the token is sent to that address. Only localhost may use http.'
  )
}

function readBaseUrl(name: string, text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined
  // The value is not repeated in the message: it may hold a password.
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    throw new InputError(`${name} must be an address like https://host/path, without a password, query or fragment.`)
  }
  return url.origin + url.pathname.replace(/\/+$/, '')
}
