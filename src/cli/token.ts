import { readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { checkToken } from '../gallery/token.js'

/** Looks where oda_api looks, and like it passes over a token that has expired if a later place has a good one. */
export function findToken(): string | undefined {
  const tokens = [process.env.ODA_TOKEN, readIfThere('.oda-token'), readIfThere(join(homedir(), '.oda-token'))]
    .map(token => token?.trim())
    .filter(Boolean)
  return tokens.find(token => !checkToken(token).error) ?? tokens[0]
}

function readIfThere(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return undefined
  }
}
