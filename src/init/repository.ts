import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { git } from '../workspace/git.js'

const NOT_OURS = /(^|\/)(\.[^/]*|node_modules|site-packages)\//
const FOR_TESTS = /(^|\/)(tests?|test[-_]?data)\/|(^|\/)test(_[^/]*)?\.ipynb$|_test\.ipynb$/i

/** The folder that `init` works in. All paths are from its top, with slashes. */
export class Repository {
  /** Sorted, and without those that git ignores. */
  readonly files: string[]

  constructor(readonly top: string) {
    const listed =
      git(top, 'ls-files', '-z', '--cached', '--others', '--exclude-standard')?.split('\0') ??
      readdirSync(top, { recursive: true, encoding: 'utf8' }).map(path => path.replaceAll('\\', '/'))
    const isFile = (path: string): boolean => statSync(join(top, path), { throwIfNoEntry: false })?.isFile() === true
    this.files = [...new Set(listed)].filter(path => !NOT_OURS.test(path) && isFile(path)).sort()
  }

  /** Anything of that name counts, even a broken link. */
  has(path: string): boolean {
    return lstatSync(join(this.top, path), { throwIfNoEntry: false }) !== undefined
  }

  read(path: string): string {
    return readFileSync(join(this.top, path), 'utf8')
  }
}

export function isForTests(path: string): boolean {
  return FOR_TESTS.test(path)
}
