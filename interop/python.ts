import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runProcess } from '../__tests__/support/processes.js'
import { ROOT, tempFolder } from '../__tests__/support/project.js'

const VENV = join(ROOT, '.cache/venv')
export const BIN = join(VENV, 'bin')

/** Installs the pinned packages, unless they are there already. */
export function setup() {
  const [requirements, installed] = [join(ROOT, 'interop/requirements.txt'), join(VENV, 'installed.txt')]
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(requirements))) return
  execFileSync('python3', ['-m', 'venv', '--clear', VENV], { stdio: 'inherit' })
  execFileSync(join(BIN, 'pip'), ['install', '-qq', '--requirement', requirements], { stdio: 'inherit' })
  writeFileSync(installed, readFileSync(requirements))
}

/** Runs a program of the virtual environment, with no token or settings of the user's. */
export function runTool(name, args, { cwd = tempFolder(), env = {} } = {}) {
  return runProcess(join(BIN, name), args, {
    cwd,
    env: { PATH: `${BIN}:${process.env.PATH}`, HOME: tempFolder(), ...env }
  })
}

export async function python(args, options = {}) {
  const { code, stdout, stderr } = await runTool('python', args, options)
  if (code !== 0) throw new Error(stderr)
  return stdout
}
