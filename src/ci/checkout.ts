import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Problems } from '../common/problems.js'
import type { Revision } from '../product/permalink.js'
import { filesOf, readHead, readHeadFile } from '../workspace/git.js'

/**
 * The commit of a job's checkout, or undefined if git cannot tell. The caller then links `expected`, the commit that
 * the job is for. That is a warning if .git/HEAD agrees with it, and otherwise an error.
 */
export function checkedOutCommit(top: string, expected: string, problems: Problems): string | undefined {
  const { commit, failure } = readHead(top)
  if (!failure) return commit
  const cause = `${join(top, '.git')} cannot be read: ${failure}.`
  if (readHeadFile(top) === expected) {
    problems.warning(`${cause} So it is not checked that linked notebooks are committed.`)
  } else {
    problems.error(`${cause} So the commit to link is not known. Install git in the job, and check out again.`)
  }
  return undefined
}

/**
 * Gives a test of whether a path is committed. It uses the first of `commits` that the clone has, since a shallow one
 * may lack the linked commit.
 */
export function holdsIn(top: string, commits: string[], problems: Problems): Revision['holds'] {
  for (const commit of new Set(commits)) {
    const files = filesOf(top, commit)
    if (files) return path => files.has(path)
  }
  problems.warning(`git cannot list the files of ${top}, so it is not checked that linked notebooks are committed.`)
  return existsIn(top)
}

export function existsIn(top: string): Revision['holds'] {
  return path => existsSync(join(top, path))
}
