import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { delimiter, isAbsolute, join } from 'node:path'

const TIMEOUT_SECONDS = 30

/**
 * These variables keep git off the network, since a partial clone would otherwise fetch missing objects. Older versions
 * of git ignore GIT_NO_LAZY_FETCH.
 */
const NO_NETWORK = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none', GIT_TERMINAL_PROMPT: '0' }

/** Runs git on the checkout at `top`. Returns the output on success, or else the reason for the failure, if known. */
export function runGit(top: string, args: string[]): { output?: string; failure?: string } {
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
    .find(path => isAbsolute(path) && isFile(path))
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}
