import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Problems } from '../common/problems.js'
import type { Revision } from '../product/permalink.js'
import { filesOf, readHead, readHeadFile } from '../workspace/git.js'

/**
 * The commit that the job has checked out, or undefined if git cannot read it. In that case the caller links to
 * `expected`, the commit that the job was started for. A failure of git is a warning if .git/HEAD matches `expected`,
 * and an error otherwise.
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
 * Returns a function that tests whether a path is committed. It uses the first of `commits` that the clone has, because
 * a shallow clone may lack the linked commit.
 */
export function isCommittedIn(top: string, commits: string[], problems: Problems): Revision['isCommitted'] {
  for (const commit of new Set(commits)) {
    const files = filesOf(top, commit)
    if (files) return path => files.has(path)
  }
  problems.warning(`git cannot list the files of ${top}, so it is not checked that linked notebooks are committed.`)
  return existsIn(top)
}

export function existsIn(top: string): Revision['isCommitted'] {
  return path => existsSync(join(top, path))
}
