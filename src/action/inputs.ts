import type { CiOptions } from '../ci/host.js'
import type { GetOption } from '../common/options.js'
import { InputError } from '../common/problems.js'
import { readList, readReceiptChoice, readSettings, readSwitch, readText, readWholeNumber } from '../common/settings.js'
import { quote } from '../common/text.js'
import type { Invocation } from './invocation.js'

const PREVIEW_PAGES = ['zip', 'html', 'none'] as const

export interface Inputs extends CiOptions {
  artifacts: string[]
  artifactsPath: string
  /** The run to download artifacts from. Undefined if that is the current run. */
  artifactsRunId?: number
  comment: boolean
  previewPage: (typeof PREVIEW_PAGES)[number]
  githubToken: string
  invocation: Invocation
}

export function readInputs(input: GetOption, env: NodeJS.ProcessEnv, root: string): Inputs {
  // action.yml gives this input a default, so an empty value means that the workflow passed an unset variable. That
  // mistake must not publish to the production gallery.
  if (env['INPUT_DISPATCHER-URL']?.trim() === '') {
    throw new InputError('dispatcher-url is empty. Set it, or leave it out for production.')
  }
  const artifacts = readList('artifacts', input)
  if (input('artifacts-run-id') && artifacts.length === 0) {
    throw new InputError('artifacts-run-id is set, but artifacts is empty. Name the artifacts, or use "*" for all.')
  }

  return {
    manifest: readText('manifest', input),
    dryRun: /^(auto)?$/i.test(input('dry-run')) ? 'auto' : readSwitch('dry-run', input, 'auto, true or false'),
    settings: readSettings(input),
    artifacts,
    artifactsPath: readText('artifacts-path', input).replaceAll('\\', '/'),
    artifactsRunId: readOtherRun(input, env),
    comment: readSwitch('comment', input),
    previewPage: readPreviewPage(readText('preview-page', input)),
    githubToken: input('github-token'),
    previousReceipt: readReceiptChoice(input, root),
    invocation: {
      fixed: [
        env.GITHUB_WORKFLOW,
        env.GITHUB_JOB,
        env.GITHUB_ACTION,
        input('manifest'),
        input('only'),
        input('dispatcher-url')
      ],
      artifacts: input('artifacts')
    }
  }
}

function readPreviewPage(text: string): Inputs['previewPage'] {
  const choice = PREVIEW_PAGES.find(each => each === text.toLowerCase())
  if (!choice) throw new InputError(`preview-page must be zip, html or none, not ${quote(text)}.`)
  return choice
}

function readOtherRun(input: GetOption, env: NodeJS.ProcessEnv): number | undefined {
  const runId = input('artifacts-run-id') ? readWholeNumber('artifacts-run-id', input) : undefined
  return runId === Number(env.GITHUB_RUN_ID) ? undefined : runId
}
