import { createHmac } from 'node:crypto'
import { asObject, parseJson } from '../common/json.js'
import { type Claims, readClaims, RENEWING_ROLE, REQUIRED_ROLE } from '../gallery/token.js'
import type { Route } from './context.js'
import { errorPage, Refusal } from './refusal.js'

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

/** Adds the interval to the token's old expiry. The token is read only from the query string, never from the form. */
export const refreshToken: Route = ({ query, params, store }) => {
  const token = query.get('token') ?? undefined
  authorise(token, RENEWING_ROLE)
  if (!params.has('query_status')) {
    const message = "[ InstrumentQueryBackEnd : mock ] constructor failed: 'query_status'"
    throw new Refusal(400, { error_message: message, error: `RequestNotUnderstood():${message}` })
  }
  const { longestRefreshS } = store.site
  const interval = query.get('refresh_interval') ?? String(longestRefreshS)
  if (Number(interval) > longestRefreshS) {
    throw new Refusal(403, {
      error_message: 'Request not authorized',
      debug_message: `The refresh interval requested exceeds the maximum allowed, please provide a value which is lower than ${longestRefreshS} seconds`,
      error: 'RequestNotAuthorized():Request not authorized'
    })
  }
  const payload = asObject(parseJson(Buffer.from(token?.split('.')[1] ?? '', 'base64url').toString()))
  if (!/^-?\d+$/.test(interval) || typeof payload.exp !== 'number') throw errorPage(500, 'Internal Server Error')
  return Promise.resolve(sandboxToken({ ...payload, exp: payload.exp + Number(interval) }))
}
