import { InputError } from '../common/problems.js'
import { Secret } from '../common/secret.js'
import type { Settings } from '../common/settings.js'
import { GalleryError, traitsOf, unexpectedReply } from './errors.js'
import { retry } from './retry.js'
import { checkToken, hasExpired, HOW_TO_REPLACE, readClaims, RENEWING_ROLE } from './token.js'
import { Transport } from './transport.js'

const DAY_S = 86_400
/** The server would let a chain of refreshes go on for ever, but a token that leaks should not last. */
const LONGEST_LIFE_S = 14 * DAY_S
/** What a server adds at most in one refresh, unless it is set up otherwise. */
const USUAL_STEP_S = 7 * DAY_S
const MOST_REFRESHES = 50

/**
 * Extends a token toward 14 days from now, and never past that. A token that already lasts so long comes back
 * unchanged.
 */
export async function renewToken(token: string, settings: Settings, log: (line: string) => void): Promise<string> {
  const target = Math.floor(Date.now() / 1000) + LONGEST_LIFE_S
  const claims = readClaims(token)
  if (!claims || hasExpired(claims)) throw new InputError(`It cannot be renewed. ${checkToken(token).error}`)
  let exp = claims.exp ?? Infinity
  if (exp >= target) return token
  if (!claims.roles.includes(RENEWING_ROLE)) {
    throw new InputError(
      `The token lacks the role "${RENEWING_ROLE}", so it cannot be renewed. Ask the MMODA team for it. ${HOW_TO_REPLACE}`
    )
  }

  const secret = new Secret(token)
  const transport = new Transport(settings.dispatcherUrl, secret)
  const retrying = { ...settings, stop: new AbortController().signal, log }
  let [current, step] = [token, USUAL_STEP_S]
  try {
    for (let done = 0; done < MOST_REFRESHES && target - exp >= 1; done++) {
      // The server adds the interval to the old expiry, not to the present.
      const interval = Math.min(step, Math.floor(target - exp))
      const query = { token: current, query_status: 'new', refresh_interval: String(interval) }
      const request = { route: 'refresh_token', query, timeoutMs: settings.timeoutMs, abort: retrying.stop }
      try {
        current = (await retry('The renewal', retrying, () => transport.send({ ...request, givesToken: true }))).trim()
      } catch (error) {
        const { longestRefreshS } = traitsOf(error)
        if (!longestRefreshS || longestRefreshS >= interval) throw error
        step = longestRefreshS
        continue
      }
      const renewed = readClaims(current)
      if (!renewed) throw unexpectedReply(secret.hide(current), 'a token')
      if (renewed.email !== claims.email || renewed.exp === undefined || renewed.exp <= exp || renewed.exp > target) {
        throw new GalleryError('The dispatcher sent a token with another user or expiry than it was asked for.')
      }
      exp = renewed.exp
    }
    return current
  } finally {
    await transport.close()
  }
}
