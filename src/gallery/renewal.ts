import { InputError } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import type { Settings } from '../common/settings.js'
import { GalleryError, traitsOf, unexpectedReply } from './errors.js'
import { retry } from './retry.js'
import { checkToken, hasExpired, HOW_TO_REPLACE, readClaims, RENEWING_ROLE } from './token.js'
import { Transport } from './transport.js'

const DAY_S = 86_400
/** The server would extend a token without limit, but a leaked token should not stay valid for long. */
const MAX_LIFETIME_S = 14 * DAY_S
/** The longest interval that the server adds in one refresh, in its default configuration. */
const DEFAULT_STEP_S = 7 * DAY_S
const MAX_REFRESHES = 50

/**
 * Extends a token's expiry towards 14 days from now, and never beyond. A token that is already valid for that long is
 * returned unchanged.
 */
export async function renewToken(token: string, settings: Settings, log: (line: string) => void): Promise<string> {
  const target = Math.floor(Date.now() / 1000) + MAX_LIFETIME_S
  const claims = readClaims(token)
  if (!claims || hasExpired(claims)) throw new InputError(`The token cannot be renewed. ${checkToken(token).error}`)
  let exp = claims.exp ?? Infinity
  if (exp >= target) return token
  if (!claims.roles.includes(RENEWING_ROLE)) {
    throw new InputError(
      `The token lacks the role "${RENEWING_ROLE}", so it cannot be renewed. Ask the MMODA team for that role. ` +
        HOW_TO_REPLACE
    )
  }

  const secret = new Secret(token)
  const transport = new Transport(settings.dispatcherUrl, secret)
  const retrying = { ...settings, stop: new AbortController().signal, log }
  let [current, step] = [token, DEFAULT_STEP_S]
  try {
    for (let done = 0; done < MAX_REFRESHES && target - exp >= 1; done++) {
      // The server adds the interval to the old expiry, not to the present.
      const interval = Math.min(step, Math.floor(target - exp))
      const query = { token: current, query_status: 'new', refresh_interval: String(interval) }
      const request = { route: 'refresh_token', query, timeoutMs: settings.timeoutMs, abort: retrying.stop }
      try {
        current = (
          await retry('The renewal', retrying, () => transport.send({ ...request, returnsToken: true }))
        ).trim()
      } catch (error) {
        const { longestRefreshS } = traitsOf(error)
        if (!longestRefreshS || longestRefreshS >= interval) throw error
        step = longestRefreshS
        continue
      }
      const renewed = readClaims(current)
      if (!renewed) throw unexpectedReply(secret.hide(current), 'a token')
      if (renewed.email !== claims.email || renewed.exp === undefined || renewed.exp <= exp || renewed.exp > target) {
        throw new GalleryError('The dispatcher sent a token with a different user or expiry from the one requested.')
      }
      exp = renewed.exp
    }
    return current
  } finally {
    await transport.close()
  }
}
