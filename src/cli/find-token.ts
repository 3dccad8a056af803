import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { readIfThere } from '../common/text-files.js'
import { checkToken } from '../gallery/token.js'

export interface FoundToken {
  token: string
  /** The option, the variable or the file. */
  place: string
  isFile?: boolean
}

/**
 * Unless the token is given, this looks where oda_api looks. Like oda_api, it skips one that has expired if a later
 * place has a good one.
 */
export function findToken(given: string | undefined): FoundToken | undefined {
  if (given !== undefined) return { token: given.trim(), place: '--token' }
  const files = [resolve('.oda-token'), join(homedir(), '.oda-token')]
  const found = [
    { token: process.env.ODA_TOKEN?.trim() ?? '', place: 'ODA_TOKEN' },
    ...files.map(place => ({ token: readIfThere(place)?.trim() ?? '', place, isFile: true }))
  ].filter(({ token }) => token)
  return found.find(({ token }) => !checkToken(token).error) ?? found[0]
}
