import { resolve } from 'node:path'
import { tryReadFile } from '../common/text-files.js'
import { checkToken } from '../gallery/token.js'
import { inHomeFolder } from './home.js'

export interface FoundToken {
  token: string
  /** Where the token was found: the option, the environment variable or the file's path. */
  place: string
  isFile?: boolean
}

/**
 * Without --token, this searches the same places as oda_api. Like oda_api, it skips an expired token if a later place
 * has a valid token.
 */
export function findToken(given: string | undefined): FoundToken | undefined {
  if (given !== undefined) return { token: given.trim(), place: '--token' }
  const files = [resolve('.oda-token'), inHomeFolder('.oda-token') ?? []].flat()
  const found = [
    { token: process.env.ODA_TOKEN?.trim() ?? '', place: 'ODA_TOKEN' },
    ...files.map(place => ({ token: tryReadFile(place)?.trim() ?? '', place, isFile: true }))
  ].filter(({ token }) => token)
  return found.find(({ token }) => !checkToken(token).error) ?? found[0]
}
