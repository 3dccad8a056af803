import { REQUIRED_ROLE } from '../gallery/token.js'
import { drupalError } from './refusal.js'
import type { SandboxRequest } from './request.js'
import type { Store } from './store.js'
import { authorise } from './tokens.js'

/** The request and the shared state that are passed to each route handler. */
export interface Context extends SandboxRequest {
  store: Store
  /** The base of the links in replies. */
  base: string
  /**
   * Simulates one call to Drupal or to a name resolver. Other requests run while the call waits, which reproduces the
   * real dispatcher's race conditions.
   */
  call: <T>(work: () => T) => Promise<T>
}

export type Route = (context: Context) => Promise<object | string>

/** The dispatcher starts each request that has a token by asking Drupal who the user is. */
export async function signIn({ params, store, method, call }: Context, needsRole = true): Promise<void> {
  const { email } = authorise(params.get('token'), needsRole ? REQUIRED_ROLE : undefined)
  await call(() => undefined)
  if (method === 'POST' && store.site.barredUsers.includes(email)) throw drupalError('RequestNotAuthorized()')
}
