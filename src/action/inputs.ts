import type { CiOptions } from '../ci/host.js'
import { DEFAULT_MANIFEST } from '../manifest/load.js'
import { InputError } from '../problems.js'
import { lines, readChoice, readSettings, readWholeNumber } from '../settings.js'
import type { Use } from './use.js'

export interface Inputs extends CiOptions {
  artifacts: string[]
  artifactsPath: string
  /** Set only for a run other than this one. */
  artifactsRunId?: number
  comment: boolean
  githubToken: string
  use: Use
}

/** `input` gives '' for one that is not set. */
export function readInputs(input: (name: string) => string, env: NodeJS.ProcessEnv): Inputs {
  // action.yml has a default, so an empty value comes from a variable that is not set. That must not mean production.
  if (env['INPUT_DISPATCHER-URL']?.trim() === '') {
    throw new InputError('dispatcher-url is empty. Set it, or leave it out for production.')
  }
  const dryRun = input('dry-run') || 'auto'
  const runId = input('artifacts-run-id')
  const artifacts = lines(input('artifacts'))
  if (runId && artifacts.length === 0) {
    throw new InputError('artifacts-run-id is set, but artifacts names none. Name them, or use "*".')
  }

  return {
    manifest: input('manifest') || DEFAULT_MANIFEST,
    dryRun: dryRun.toLowerCase() === 'auto' ? 'auto' : readChoice('dry-run', dryRun, 'auto, true or false'),
    settings: readSettings(input),
    artifacts,
    artifactsPath: input('artifacts-path').replaceAll('\\', '/') || '.',
    artifactsRunId: runId ? readOtherRun(runId, env) : undefined,
    comment: readChoice('comment', input('comment') || 'true'),
    githubToken: input('github-token'),
    previousReceipt: input('previous-receipt') || 'auto',
    use: {
      fixed: [
        env.GITHUB_WORKFLOW,
        env.GITHUB_JOB,
        env.GITHUB_ACTION,
        ...['manifest', 'only', 'dispatcher-url'].map(input)
      ],
      artifacts: input('artifacts')
    }
  }
}

function readOtherRun(text: string, env: NodeJS.ProcessEnv): number | undefined {
  const runId = readWholeNumber('artifacts-run-id', text, 1, Number.MAX_SAFE_INTEGER)
  return runId === Number(env.GITHUB_RUN_ID) ? undefined : runId
}
