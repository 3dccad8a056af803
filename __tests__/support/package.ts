import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { built } from './processes.js'
import { fromRoot, git, repositoryWith, ROOT, tempFolder } from './project.js'

/** A local repository that holds this package under the tag v1. */
export function packageRepository() {
  built('dist')
  const folder = tempFolder()
  const { files } = JSON.parse(fromRoot('package.json').toString())
  for (const path of [
    ...files,
    'package.json',
    'package-lock.json',
    '.gitignore',
    'LICENSE',
    'pyproject.toml',
    'python'
  ]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true })
  }
  git(repositoryWith({}, { folder }), 'tag', 'v1')
  return folder
}
