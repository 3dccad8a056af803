import { asList, asText, isObject, parseJson } from '../common/json.js'

export const REQUIRED_ROLE = 'gallery contributor'
export const RENEWING_ROLE = 'refresh-tokens'
export const HOW_TO_REPLACE =
  'Sign in to MMODA, copy a new API token, and store it as ODA_TOKEN (a secret in CI, or a variable in your shell).'
const HOW_TO_KEEP =
  'Until a token expires, "mmoda-gallery token renew" extends it; examples/workflows/renew-token.yml does so every day.'

const HOUR_MS = 3_600_000

interface TokenCheck {
  /** Why the token cannot be used, and what to do about it. */
  error?: string
  warning?: string
}

/** The claims in a token's payload. They are unverified, because only the server can check the signature. */
export interface Claims {
  email: string
  roles: string[]
  /** The expiry time, in seconds since 1970. A token without `exp` never expires. */
  exp?: number
}

/** Undefined if the text is not a token that the dispatcher could read. */
export function readClaims(token: string): Claims | undefined {
  const payload = /^[\w-]+={0,2}\.([\w-]+)={0,2}\.[\w-]+={0,2}$/.exec(token)?.[1] ?? ''
  const json = parseJson(Buffer.from(payload, 'base64url').toString())
  if (!isObject(json)) return undefined
  // The dispatcher accepts exp as a number or a string, and roles as a list or a comma-separated string.
  const exp = json.exp === undefined ? undefined : Number(asText(json.exp))
  if (Number.isNaN(exp)) return undefined
  const roles = typeof json.roles === 'string' ? json.roles.split(',') : asList(json.roles)
  return { email: asText(json.sub ?? json.email) ?? '', roles: roles.map(role => String(role).trim()), exp }
}

export function hasExpired({ exp = Infinity }: Claims): boolean {
  return exp * 1000 <= Date.now()
}

/** As in 2021-02-01 12:00 UTC. */
export function formatExpiry(exp: number): string {
  const date = new Date(exp * 1000)
  return Number.isNaN(date.getTime()) ? `second ${exp}` : `${date.toISOString().slice(0, -8).replace('T', ' ')} UTC`
}

export function checkToken(token: string | undefined): TokenCheck {
  if (!token) return { error: `There is no token. ${HOW_TO_REPLACE}` }
  const claims = readClaims(token)
  if (!claims) {
    return {
      error: `The token is malformed: it should be a JWT, three parts joined by dots, with nothing around it. ${HOW_TO_REPLACE}`
    }
  }
  const { exp = Infinity, roles } = claims
  const when = formatExpiry(exp)
  if (hasExpired(claims)) return { error: `The token expired on ${when}. ${HOW_TO_REPLACE} ${HOW_TO_KEEP}` }
  if (!roles.includes(REQUIRED_ROLE)) {
    return {
      error: `The token lacks the role "${REQUIRED_ROLE}". Ask the MMODA team for that role, then get a new token.`
    }
  }
  const hoursLeft = (exp * 1000 - Date.now()) / HOUR_MS
  return hoursLeft < 48 ? { warning: `The token expires in under two days, on ${when}. ${HOW_TO_KEEP}` } : {}
}
