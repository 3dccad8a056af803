// Looking at the disk. Only a path that is plainly absent gives nothing: a file that a glob drops in silence would be
// removed from the gallery.

import { readdirSync, readlinkSync, statSync } from 'node:fs'
import { InputError } from '../common/problems.js'

export const ANNEX_ADVICE = 'It is a link of git-annex: run "git annex get" and "git annex unlock" on it.'

/** For a path that does not resolve: throws unless that is because there is nothing at it. */
export function assertNothingAt(path: string, label: string): void {
  let target: string
  try {
    target = readlinkSync(path)
  } catch (error) {
    return assertPermitted(error, label)
  }
  const fix = isInAnnex(target) ? ANNEX_ADVICE : 'Restore what it leads to, or remove the link.'
  throw new InputError(`${label} is a broken link, to ${target}. ${fix}`)
}

/** A path that is no folder has no names. */
export function namesIn(path: string, label: string): string[] {
  try {
    const names = readdirSync(path)
    // A folder may show its names, and still refuse all access to them.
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

export function orNothing<T>(look: () => T): T | undefined {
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
