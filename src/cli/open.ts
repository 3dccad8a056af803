import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { InputError } from '../common/problems.js'
import type { Job } from '../run.js'
import { findCheckout } from '../workspace/git.js'
import { relativePosix, Workspace } from '../workspace/workspace.js'
import { LocalOrigin } from './origin.js'

/** Files may come from the manifest's git checkout, or else from its folder. Messages name them from `base`. */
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
