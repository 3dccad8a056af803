import { homedir } from 'node:os'
import { join } from 'node:path'
import { tryOrUndefined } from '../workspace/disk.js'

/** A path in the user's home folder. A container may run as a user who has none, and then this is undefined. */
export function inHomeFolder(...path: string[]): string | undefined {
  const home = tryOrUndefined(homedir)
  return home ? join(home, ...path) : undefined
}
