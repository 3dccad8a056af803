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

/** What git prints, or undefined if it fails or is not installed. */
export function git(top: string, ...args: string[]): string | undefined {
  return runGit(top, args).output
}

/** The commit that is checked out, or else why git could not tell. A repository without commits gives neither. */
export function readHead(top: string): { commit?: string; failure?: string } {
  const { output, failure } = runGit(top, ['rev-parse', '--verify', '--quiet', 'HEAD^{commit}'])
  // With --quiet, git fails without a word both when there is no commit yet and when the commit is lost.
  const isLost = output === undefined && !failure && readHeadFile(top) !== undefined
  return { commit: output?.trim(), failure: isLost ? 'the commit that is checked out is missing from it' : failure }
}

/** The commit that is checked out, as far as plain files tell it when git cannot. */
export function readHeadFile(top: string): string | undefined {
  const read = (path: string): string => readFileSync(join(top, '.git', path), 'utf8').trim()
  try {
    const head = read('HEAD')
    return /^[\da-f]{40,64}$/.exec(head.startsWith('ref: refs/heads/') ? read(head.slice('ref: '.length)) : head)?.[0]
  } catch {
    return undefined
  }
}

/** Read from the commit itself, because a shallow checkout hides parents from every other command. */
export function parentsOf(top: string, commit: string): string[] {
  const header = git(top, 'cat-file', 'commit', commit)?.split('\n\n')[0] ?? ''
  return header.match(/(?<=^parent )\w+$/gm) ?? []
}

/** Undefined if the clone does not hold all of the commit's folders. */
export function filesOf(top: string, commit: string): Set<string> | undefined {
  const listing = git(top, 'ls-tree', '-r', '-z', '--name-only', commit)
  return listing === undefined ? undefined : new Set(listing.split('\0'))
}

/** The repository behind `origin`, or behind the only remote. */
export function remoteOf(top: string): Repository | undefined {
  const remotes = git(top, 'config', '--get-regexp', '^remote\\..*\\.url$')?.trim().split('\n') ?? []
  const remote = remotes.length === 1 ? remotes[0] : remotes.find(line => line.startsWith('remote.origin.url '))
  return remote ? parseRemote(remote.slice(remote.indexOf(' ') + 1)) : undefined
}

/** Credentials in the address are dropped. A local path is no repository that a link could reach. */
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
