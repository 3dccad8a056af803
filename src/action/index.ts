import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import * as core from '@actions/core'
import { runInCi } from '../ci/flow.js'
import { Secret } from '../common/secret.js'
import { connectToGitHub } from './host.js'
import { readInputs } from './inputs.js'
import { RunnerOutput } from './output.js'

// The artifact library's dependencies call deprecated functions, such as new Buffer(). Users can do nothing about that.
process.noDeprecation ||= true

const { env } = process
const token = core.getInput('token') || env.ODA_TOKEN?.trim()
if (token) core.setSecret(token)
const root = resolve(env.GITHUB_WORKSPACE || '.')
const folder = mkdtempSync(join(env.RUNNER_TEMP || tmpdir(), 'mmoda-gallery-'))
const output = new RunnerOutput(folder, root, new Secret(token))

const passed = await runInCi(() => connectToGitHub(readInputs(core.getInput, env, root), root, output), output, token)
process.exitCode = passed ? core.ExitCode.Success : core.ExitCode.Failure
// GitHub's libraries can leave a connection open, which would keep the step running for minutes after its work is done.
// So exit as soon as the output is flushed.
process.stdout.write('', () => process.exit())
