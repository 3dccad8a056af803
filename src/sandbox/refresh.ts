import { asObject, parseJson } from '../common/json.js'
import { RENEWING_ROLE } from '../gallery/token.js'
import type { Route } from './context.js'
import { errorPage, Refusal } from './refusal.js'
import { authorise, sandboxToken } from './tokens.js'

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
