import { InputError, messageOf } from '../common/problems.js'
import { replaceFile } from '../common/text-files.js'
import type { Settings } from '../common/settings.js'
import { didYouMean, listSome, quote } from '../common/text.js'
import { renewToken } from '../gallery/renewal.js'
import { checkToken, formatExpiry, readClaims, RENEWING_ROLE } from '../gallery/token.js'
import { findToken, type FoundToken } from './find-token.js'
import { printErr, printOut } from './terminal.js'
import { type ParsedArgs, settingsOf, UsageError } from './usage.js'

export async function token({ flags, argument: word }: ParsedArgs): Promise<number> {
  if (word !== undefined && word !== 'renew') {
    throw new UsageError(`Unexpected argument ${quote(word)}.${didYouMean(word, ['renew'])}`)
  }
  if (flags.save && !word) throw new UsageError('--save goes with "token renew".')
  const settings = settingsOf(flags)
  const found = findToken(flags.token)
  if (!found) throw new InputError(`${checkToken(undefined).error} It may also be in ./.oda-token or ~/.oda-token.`)
  return word ? renew(found, settings, flags.save === true) : describe(found)
}

function describe({ token, place }: FoundToken): number {
  const claims = readClaims(token)
  printOut(`Found in  ${place}`)
  if (claims) {
    printOut(`User      ${claims.email || 'not named'}`)
    printOut(`Roles     ${listSome(claims.roles.filter(Boolean))}`)
    printOut(`Expires   ${claims.exp === undefined ? 'never' : formatExpiry(claims.exp)}`)
  }
  const { error, warning } = checkToken(token)
  if (error) throw new InputError(error)
  const renewal = claims?.roles.includes(RENEWING_ROLE)
    ? 'and be renewed'
    : `but to be renewed it needs the role "${RENEWING_ROLE}"`
  printOut(`It can publish, ${renewal}. Only the server can check its signature.`)
  if (warning) printErr(warning)
  return 0
}

async function renew({ token, place, isFile }: FoundToken, settings: Settings, saves: boolean): Promise<number> {
  if (saves && !isFile) {
    throw new InputError(`The token came from ${place}, so there is no file to rewrite. Leave out --save to print it.`)
  }
  const renewed = await renewToken(token, settings, printErr)
  const { exp } = readClaims(renewed) ?? {}
  const expiry = exp === undefined ? 'never expires' : `expires on ${formatExpiry(exp)}`
  if (!saves) process.stdout.write(`${renewed}\n`)
  else if (renewed !== token) {
    await replaceFile(place, `${renewed}\n`).catch((error: unknown) => {
      throw new InputError(`${place} could not be rewritten, and still holds the old token: ${messageOf(error)}`)
    })
  }
  printErr(
    renewed === token
      ? `The token needs no renewal: it ${expiry}.`
      : `The renewed token${saves ? ` in ${place}` : ''} ${expiry}.`
  )
  return 0
}
