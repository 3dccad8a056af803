import { createHmac } from 'node:crypto'
import { type Claims, readClaims, RENEWING_ROLE, REQUIRED_ROLE } from '../gallery/token.js'
import { Refusal } from './refusal.js'

const TWO_WEEKS_S = 14 * 86_400

const PURPOSES = { [REQUIRED_ROLE]: 'post on the product gallery', [RENEWING_ROLE]: 'refresh your token' }

/** A token that only a sandbox accepts. */
export function sandboxToken(claims: object = {}): string {
  const encode = (part: object): string => Buffer.from(JSON.stringify(part)).toString('base64url')
  const payload = {
    sub: 'sandbox@example.org',
    roles: REQUIRED_ROLE,
    exp: Math.floor(Date.now() / 1000) + TWO_WEEKS_S,
    ...claims
  }
  const signed = `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(payload)}`
  return `${signed}.${createHmac('sha256', 'sandbox').update(signed).digest('base64url')}`
}

/** Checks everything except the signature, so that users can rehearse with their real token. */
export function authorise(token: string | undefined, needed?: keyof typeof PURPOSES): Claims {
  if (token === undefined) throw new Refusal(403, 'A token must be provided.')
  const claims = readClaims(token)
  if (!claims) throw new Refusal(403, 'The token provided is not valid.')
  const { exp = Infinity, roles } = claims
  if (exp * 1000 < Date.now()) throw new Refusal(403, 'The token provided is expired.')
  if (needed && !roles.includes(needed)) {
    throw new Refusal(
      403,
      `Unfortunately, your privileges are not sufficient to ${PURPOSES[needed]}.\n` +
        `Your privilege roles include [${roles.map(role => `'${role}'`).join(', ')}], ` +
        `but the following roles are missing: ${needed}.`
    )
  }
  return claims
}
