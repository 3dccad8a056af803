import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { InputError } from '../common/problems.js'
import type { Job } from '../session.js'
import { findCheckout } from '../workspace/git.js'
import { relativePosix, Workspace } from '../workspace/workspace.js'
import { LocalOrigin } from './origin.js'

/**
 * The manifest may use files from its git checkout or, outside a checkout, from its own folder. Messages show paths
 * relative to `base`.
 */
export function openManifest(
  written: string,
  base = process.cwd()
): Pick<Job, 'manifest' | 'workspace'> & { path: string; origin: LocalOrigin } {
  const folder = dirname(resolve(base, written))
  if (!existsSync(folder)) throw new InputError(`There is no manifest at ${written}: its folder does not exist.`)
  const path = join(realpathSync(folder), basename(written))
  const checkout = findCheckout(dirname(path))
  const workspace = new Workspace(checkout ?? dirname(path), base)
  return { manifest: relativePosix(base, path), path, workspace, origin: new LocalOrigin(checkout) }
}
