import type { SandboxRequest } from './request.js'
import type { Store } from './store.js'
import { admit } from './tokens.js'

/** What a route of the dispatcher works with. */
export interface Context extends SandboxRequest {
  store: Store
  /** The base of the links in replies. */
  base: string
  /** One call to Drupal or to a resolver. It takes time, and other requests run meanwhile: that is the race. */
  call: <T>(work: () => T) => Promise<T>
}

export type Route = (context: Context) => Promise<object | string>

/** The dispatcher starts each request that has a token by asking Drupal who the user is. */
export function signIn({ params, call }: Context, needsRole = true): Promise<void> {
  admit(params.get('token'), needsRole)
  return call(() => undefined)
}
