// File system helpers. A path is treated as missing only if it certainly does not exist, and other failures are errors:
// a file that a glob silently skipped would be removed from the gallery.

import { readdirSync, readlinkSync, statSync } from 'node:fs'
import { InputError } from '../common/problems.js'

export const ANNEX_ADVICE = 'It is a git-annex link: run "git annex get" and "git annex unlock" on it.'

/**
 * For a path that cannot be resolved: throws if the cause is a broken link or an unreadable folder, and returns if the
 * path simply does not exist.
 */
export function assertNothingAt(path: string, label: string): void {
  let target: string
  try {
    target = readlinkSync(path)
  } catch (error) {
    return assertPermitted(error, label)
  }
  const fix = isInAnnex(target) ? ANNEX_ADVICE : 'Restore its target, or remove the link.'
  throw new InputError(`${label} is a broken link, to ${target}. ${fix}`)
}

/** The names in a folder. Returns an empty list if the path is not a folder. */
export function namesIn(path: string, label: string): string[] {
  try {
    const names = readdirSync(path)
    // A folder's permissions may allow listing its entries, but deny access to them.
    statSync(`${path}/.`)
    return names
  } catch (error) {
    assertPermitted(error, label)
    return []
  }
}

export function isInAnnex(path: string): boolean {
  return /\.git[/\\](.+[/\\])?annex[/\\]objects/.test(path)
}

export function tryOrUndefined<T>(look: () => T): T | undefined {
  try {
    return look()
  } catch {
    return undefined
  }
}

function assertPermitted(error: unknown, label: string): void {
  const { code = '' } = error as NodeJS.ErrnoException
  if (['EACCES', 'EPERM', 'EIO', 'ESTALE'].includes(code)) {
    throw new InputError(`${label} cannot be read (${code}). Check its permissions, and those of the folders above it.`)
  }
}
