import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, statSync } from 'node:fs'
import { delimiter, dirname, isAbsolute, join } from 'node:path'
import { tryOrUndefined } from './disk.js'

const TIMEOUT_SECONDS = 30

/**
 * These variables keep git off the network, since a partial clone would otherwise fetch missing objects. Older versions
 * of git ignore GIT_NO_LAZY_FETCH.
 */
const NO_NETWORK = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_TERMINAL_PROMPT: '0' }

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
  return tryOrUndefined(() => {
    const head = read('HEAD')
    return /^[\da-f]{40,64}$/.exec(head.startsWith('ref: refs/heads/') ? read(head.slice('ref: '.length)) : head)?.[0]
  })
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

/** Runs git on the checkout at `top`. Returns the output on success, or else the reason for the failure, if known. */
function runGit(top: string, args: string[]): { output?: string; failure?: string } {
  const program = findGit()
  if (!program) return { failure: 'git is not installed' }
  // In a container job the checkout belongs to another user. Git refuses such a repository only when it has to
  // search for it, so --git-dir avoids that. Unlike "-c safe.directory", this works in every version of git.
  const { status, stdout, stderr, error } = spawnSync(program, [`--git-dir=${join(top, '.git')}`, ...args], {
    cwd: top,
    env: { ...process.env, ...NO_NETWORK },
    encoding: 'utf8',
    maxBuffer: 512 * 1024 ** 2,
    timeout: TIMEOUT_SECONDS * 1000,
    killSignal: 'SIGKILL',
    stdio: ['ignore', 'pipe', 'pipe']
  })
  if (error) {
    const isTimeout = 'code' in error && error.code === 'ETIMEDOUT'
    return { failure: isTimeout ? `git gave no answer in ${TIMEOUT_SECONDS} s` : error.message }
  }
  return status === 0 ? { output: stdout } : { failure: stderr.split('\n')[0]?.trim() || undefined }
}

/**
 * Searches PATH for git. Given a bare name, Windows would look in the current folder first, and could run a git.exe
 * from the repository.
 */
function findGit(): string | undefined {
  const name = process.platform === 'win32' ? 'git.exe' : 'git'
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map(folder => join(folder.replaceAll('"', ''), name))
    .find(path => isAbsolute(path) && tryOrUndefined(() => statSync(path).isFile()))
}
