import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { fingerprint, FINGERPRINT_FILE } from '../../scripts/fingerprint.js'
import { REPOSITORY, tag } from './events.js'
import { TOKEN } from './gallery.js'
import { RUN_ID, serviceEnvironment } from './github.js'
import { folderWith, fromRoot, git, ROOT, tempFolder } from './project.js'

export const ACTION = load(fromRoot('action.yml').toString())

let isBundleFresh

/** The path of a built file. A test of a bundle that is older than the source would prove nothing, so that is an error. */
export function built(path) {
  isBundleFresh ??=
    existsSync(join(ROOT, FINGERPRINT_FILE)) && fingerprint(ROOT) === fromRoot(FINGERPRINT_FILE).toString()
  if (!isBundleFresh) {
    throw new Error('dist/ is missing, or the source has changed since it was built. Run "npm run bundle".')
  }
  return join(ROOT, path)
}

export async function runProcess(command, args, { onStart = undefined, ...options } = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', text => (output[name] += text))
  onStart?.(child)
  const [code] = await once(child, 'close')
  return { code, ...output }
}

/** Runs the built command with no environment but its own, and never against the default dispatcher. */
export function runCli(cwd, args, { env = {}, onStart = undefined } = {}) {
  const isLocal = args.some(
    arg => /^https?:\/\/(127\.0\.0\.1|localhost):/.test(arg) || ['--offline', '--help'].includes(arg)
  )
  const connects = ['plan', 'publish', 'ci', 'search'].includes(args[0]) || args.includes('renew')
  if (connects && !isLocal) throw new Error('Tests use a loopback dispatcher.')
  const environment = { PATH: process.env.PATH, HOME: tempFolder(), ODA_TOKEN: TOKEN, ...env }
  return runProcess(process.execPath, [built('dist/cli/index.js'), ...args], { cwd, env: environment, onStart })
}

/** Runs the built action as a runner does, defaults from action.yml included. */
export async function runAction(
  workspace,
  { gallery, github, event = tag(), inputs = {}, env = {}, runId = RUN_ID, ...rest }
) {
  const runner = folderWith({ event: event.payload, output: '', summary: '' })
  const defaults = Object.entries(ACTION.inputs).map(([name, input]) => [name, input.default ?? ''])
  const given = {
    ...Object.fromEntries(defaults),
    token: TOKEN,
    'github-token': 'ghs_test',
    'dispatcher-url': gallery.url,
    ...inputs
  }
  const environment = {
    PATH: process.env.PATH,
    HOME: runner,
    RUNNER_TEMP: runner,
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: workspace,
    GITHUB_EVENT_PATH: join(runner, 'event'),
    GITHUB_OUTPUT: join(runner, 'output'),
    GITHUB_STEP_SUMMARY: join(runner, 'summary'),
    GITHUB_EVENT_NAME: event.name,
    GITHUB_REF: event.ref,
    GITHUB_SHA:
      env.GITHUB_SHA ?? (existsSync(join(workspace, '.git')) ? git(workspace, 'rev-parse', 'HEAD') : 'f'.repeat(40)),
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_SERVER_URL: 'https://github.com',
    GITHUB_RUN_ID: String(runId),
    GITHUB_RUN_ATTEMPT: '1',
    GITHUB_WORKFLOW: 'Gallery',
    GITHUB_JOB: 'gallery',
    GITHUB_ACTION: '__self',
    ...serviceEnvironment(github, runId),
    ...Object.fromEntries(Object.entries(given).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    ...env
  }
  const { command = [process.execPath], onStart } = rest
  const started = performance.now()
  const result = await runProcess(command[0], [...command.slice(1), built(ACTION.runs.main)], {
    cwd: workspace,
    env: environment,
    onStart
  })
  const seconds = (performance.now() - started) / 1000
  const written = readFileSync(join(runner, 'output'), 'utf8').matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm)
  const outputs = Object.fromEntries([...written].map(([, name, , value]) => [name, value]))
  const products = JSON.parse(outputs.products ?? '[]')
  const annotations = kind => result.stdout.split('\n').filter(line => line.startsWith(`::${kind}`))
  return {
    ...result,
    seconds,
    outputs,
    products,
    statuses: products.map(({ status }) => status),
    errors: annotations('error'),
    warnings: annotations('warning'),
    summary: readFileSync(join(runner, 'summary'), 'utf8')
  }
}
