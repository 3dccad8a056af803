import { asList, asObject, parseJson } from '../json.js'

export const REQUIRED_ROLE = 'gallery contributor'
export const HOW_TO_RENEW =
  'Sign in to MMODA, copy a new API token, and store it as ODA_TOKEN (a secret on GitHub, or a variable in your shell).'

const HOUR_MS = 3_600_000

export interface TokenCheck {
  /** Why it cannot be used, and what to do. */
  error?: string
  warning?: string
}

/** Reads the middle part of a JWT. Roles come as a list or as one comma-separated text. */
export function readClaims(payload: string): { exp?: number; roles: string[] } {
  const { exp, roles } = asObject(parseJson(Buffer.from(payload, 'base64url').toString()))
  return {
    exp: typeof exp === 'number' ? exp : undefined,
    roles: (typeof roles === 'string' ? roles.split(',') : asList(roles)).map(role => String(role).trim())
  }
}

/** Reads what the token says of itself. Only the server can check its signature. */
export function checkToken(token: string | undefined): TokenCheck {
  if (!token) return { error: `There is no token. ${HOW_TO_RENEW}` }
  const payload = /^[\w-]+={0,2}\.([\w-]+)={0,2}\.[\w-]+={0,2}$/.exec(token)?.[1] ?? ''
  const { exp = NaN, roles } = readClaims(payload)
  const expiry = new Date(exp * 1000)
  if (Number.isNaN(expiry.getTime())) {
    return {
      error: `The token is malformed: it should be a JWT, three parts joined by dots, with nothing around it. ${HOW_TO_RENEW}`
    }
  }
  const when = `${expiry.toISOString().slice(0, 16).replace('T', ' ')} UTC`
  const hoursLeft = (expiry.getTime() - Date.now()) / HOUR_MS
  if (hoursLeft <= 0) return { error: `The token expired on ${when}. ${HOW_TO_RENEW}` }

  if (!roles.includes(REQUIRED_ROLE)) {
    return {
      error: `The token lacks the role "${REQUIRED_ROLE}". Ask the MMODA team for that role, then get a new token.`
    }
  }
  return hoursLeft < 48 ? { warning: `The token expires in under two days, on ${when}. ${HOW_TO_RENEW}` } : {}
}
