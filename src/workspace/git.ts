import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { runGit } from './run-git.js'

export interface Repository {
  /** As in https://github.com */
  server: string
  /** As in owner/repo */
  name: string
}

/** The nearest folder at or above `folder` that holds a `.git`, looking no higher than `ceiling`. */
export function findCheckout(folder: string, ceiling?: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder
  return folder === ceiling || folder === dirname(folder) ? undefined : findCheckout(dirname(folder), ceiling)
}

/** Returns git's output, or undefined if git fails or is not installed. */
export function git(top: string, ...args: string[]): string | undefined {
  return runGit(top, args).output
}

/**
 * Returns the checked-out commit, or the reason why git could not read it. A repository with no commits gives neither.
 */
export function readHead(top: string): { commit?: string; failure?: string } {
  const { output, failure } = runGit(top, ['rev-parse', '--verify', '--quiet', 'HEAD^{commit}'])
  // With --quiet, git fails silently both when there is no commit yet and when the commit's object is missing.
  const isMissing = output === undefined && !failure && readHeadFile(top) !== undefined
  return { commit: output?.trim(), failure: isMissing ? 'the commit that is checked out is missing from it' : failure }
}

/** Reads the checked-out commit directly from the files in .git, as a fallback for when git cannot report it. */
export function readHeadFile(top: string): string | undefined {
  const read = (path: string): string => readFileSync(join(top, '.git', path), 'utf8').trim()
  try {
    const head = read('HEAD')
    return /^[\da-f]{40,64}$/.exec(head.startsWith('ref: refs/heads/') ? read(head.slice('ref: '.length)) : head)?.[0]
  } catch {
    return undefined
  }
}

/** Reads the parents from the raw commit object, because a shallow checkout hides them from every other command. */
export function parentsOf(top: string, commit: string): string[] {
  const header = git(top, 'cat-file', 'commit', commit)?.split('\n\n')[0] ?? ''
  return header.match(/(?<=^parent )\w+$/gm) ?? []
}

/** The paths of all the files in a commit. Undefined if the clone lacks any of the commit's trees. */
export function filesOf(top: string, commit: string): Set<string> | undefined {
  const listing = git(top, 'ls-tree', '-r', '-z', '--name-only', commit)
  return listing === undefined ? undefined : new Set(listing.split('\0'))
}

/** The repository that `origin` points to. If there is only one remote, it is used whatever its name. */
export function remoteOf(top: string): Repository | undefined {
  const remotes = git(top, 'config', '--get-regexp', '^remote\\..*\\.url$')?.trim().split('\n') ?? []
  const remote = remotes.length === 1 ? remotes[0] : remotes.find(line => line.startsWith('remote.origin.url '))
  return remote ? parseRemote(remote.slice(remote.indexOf(' ') + 1)) : undefined
}

/** Drops any credentials in the URL. Returns undefined for a local path, because a web link cannot point to it. */
export function parseRemote(remote: string): Repository | undefined {
  const address = remote.replace(/^(?:[^@/:]+@)?([^/:]{2,}):(?!\/\/)\/?/, 'ssh://$1/')
  if (!URL.canParse(address)) return undefined
  const { protocol, origin, hostname, pathname } = new URL(address)
  const name = pathname.replace(/^\/+|(\.git)?\/*$/g, '')
  if (!hostname || !name.includes('/')) return undefined
  // People with two accounts reach GitHub through aliases in their SSH configuration, such as github-work.
  const host = hostname.replace(/^ssh\./, '').replace(/^github(\.com)?([-_][\w-]+)?$/, 'github.com')
  return { server: protocol.startsWith('http') ? origin : `https://${host}`, name }
}
