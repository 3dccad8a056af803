// Runs the commands of docs/tutorial.md, and compares what they print with the page.
import { chmodSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { defer } from '../support/cleanup.js'
import * as events from '../support/events.js'
import { packageRepository } from '../support/package.js'
import { built, runProcess } from '../support/processes.js'
import { folderWith, fromRoot, git, tempFolder, write } from '../support/project.js'
import { setUpRunner } from '../support/runner.js'

/** The page as its reader types it, with an account in place of OWNER. */
const PAGE = String(fromRoot('docs/tutorial.md')).replaceAll('OWNER/', 'host/')
const SANDBOX = 'http://127.0.0.1:8765'
const TOKEN = 'eyJ…'

/** Each block of commands, with the output that the page shows before the next one, if it shows any. */
const STEPS = PAGE.split('```sh\n')
  .slice(1)
  .map(text => ({ script: text.split('```')[0], shown: /```text\n([^]*?)```/.exec(text)?.[1] }))

/** Masks what differs from run to run: ports, tokens, commits, and the folder of the receipt. */
const masked = text =>
  text
    .replace(/(?<=127\.0\.0\.1:)\d+/g, 'PORT')
    .replace(/eyJ[\w.-]+/g, TOKEN)
    .replace(/\b[\da-f]{40}\b|(?<=commit | at )[\da-f]{7}\b/g, 'COMMIT')
    .replace(/\S+\/receipt-\w+\.json/, 'RECEIPT')
    .trim()

const quotedIn = page => page.match(/^>.*/gm).map(line => line.replace(/^> ?/, ''))

/** A home folder in which git uses local repositories in place of GitHub's, and `mmoda-gallery` is the built command. */
function makeHome() {
  const remote = tempFolder()
  git(remote, 'init', '--bare')
  const home = folderWith({
    'bin/mmoda-gallery': `#!/bin/sh\nexec "${process.execPath}" "${built('dist/cli/index.js')}" "$@"\n`,
    '.gitconfig': `[user]\nname = test\nemail = test@example.org
[url "${packageRepository()}"]\ninsteadOf = ${/git clone --quiet (\S+)/.exec(PAGE)[1]}
[url "${remote}"]\ninsteadOf = https://github.com/astro/survey.git\n`
  })
  chmodSync(join(home, 'bin/mmoda-gallery'), 0o755)
  return { home, remote, env: { HOME: home, PATH: `${home}/bin:${process.env.PATH}`, GIT_ALLOW_PROTOCOL: 'file' } }
}

/** Resolves with what the sandbox prints when it starts. */
function startSandbox(env) {
  return new Promise(resolve => {
    const onStart = child => {
      defer(() => child.kill())
      child.stdout.once('data', resolve)
    }
    void runProcess('mmoda-gallery', ['sandbox', '--port', '0'], { env, onStart })
  })
}

test('the commands of the tutorial work, and print what it shows', async () => {
  const { home, remote, env } = makeHome()
  const survey = join(write(home, { 'survey/.keep': '' }), 'survey')
  const { run, github, gallery } = await setUpRunner(survey)
  const read = name => readFileSync(join(survey, name), 'utf8')
  let sandbox = ''
  let exported = {}

  const shell = async script => {
    expect(script, 'it would reach the production gallery').not.toMatch(
      /gallery (plan|publish)(?!.*(--offline|127\.0\.0\.1))/
    )
    const token = /eyJ\S+/.exec(sandbox)?.[0]
    const real = script.replaceAll(SANDBOX, /http\S+/.exec(sandbox)?.[0]).replace(TOKEN, token)
    const cwd = script.includes('cd survey') ? home : survey
    const { code, stdout } = await runProcess('bash', ['-ec', `exec 2>&1\n${real}`], {
      cwd,
      env: { ...env, ...exported }
    })
    expect(code, script + stdout).toBe(0)
    // The reader's terminal keeps the token from one block to the next.
    if (script.includes('export ODA_TOKEN')) exported = { ODA_TOKEN: token }
    if (script.includes('unset ODA_TOKEN')) exported = {}
    return stdout
  }
  const perform = async script => {
    // interop/pip.test.ts runs this one.
    if (script.startsWith('pip install')) return ''
    if (script === 'mmoda-gallery sandbox\n') return (sandbox = await startSandbox(env))
    const printed = await shell(script)
    const inputs = { 'skip-unchanged': 'true' }
    if (script.includes('origin main gallery')) {
      const head = git(survey, 'rev-parse', 'HEAD')
      await run({ inputs, event: events.pullRequest({ head }) })
      // This stands for merging the pull request.
      git(remote, 'update-ref', 'refs/heads/main', head)
    }
    if (!script.includes('origin v1')) return printed
    const { stdout } = await run({ inputs, runId: 501, event: events.push('refs/tags/v1') })
    return stdout
      .split('\n')
      .filter(line => /created/.test(line))
      .join('\n')
  }

  const titlesInSandbox = async () => {
    const { products } = await (await fetch(`${/http\S+/.exec(sandbox)[0]}/state.json`)).json()
    return products.map(({ title }) => title)
  }
  /** What the page says in words about a block, by a text that only that block has. */
  const claims = {
    'The Crab in hard X-rays': printed => {
      expect(printed).toContain('Gallery preview: 1 to update.')
      expect(read('preview.html')).not.toContain('The published picture is not available')
      expect(new Set(read('preview.html').match(/data:image\/png;base64,[^"]+/g)).size, 'before and after').toBe(2)
      // The reader may have done this, to rehearse with another source.
      write(survey, { 'gallery.yml': read('gallery.yml').replace('validate_source: true', 'validate_source: false') })
    },
    'examples/out/lc.fits': async () => expect(await titlesInSandbox()).toHaveLength(2),
    'delete: true': async () => expect(await titlesInSandbox()).toEqual(['The Crab in hard X-rays']),
    'git restore': () => expect(git(survey, 'status', '--porcelain')).toBe('')
  }
  for (const text in claims) {
    expect(
      STEPS.filter(({ script }) => script.includes(text)),
      text
    ).toHaveLength(1)
  }

  for (const { script, shown } of STEPS) {
    const printed = await perform(script)
    const [, check] = Object.entries(claims).find(([text]) => script.includes(text)) ?? []
    if (shown || !check) expect(masked(printed), script).toBe(masked(shown ?? ''))
    await check?.(printed)
  }
  expect(git(remote, 'show', 'v1:gallery.yml')).toContain('validate_source: true')
  expect(gallery.store.products).toMatchObject([{ type: 'isgri_image', sources: [{ title: 'Crab' }] }])

  // The page leaves out the comment's hidden markers, and the addresses of its links.
  const comment = masked(github.comments[0].body.replace(/<!--.*-->/g, '').replace(/\[(.*?)\]\(.*?\)/g, '$1'))
  expect(masked(quotedIn(PAGE).join('\n'))).toBe(comment)
})
