import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { cell, notebook } from '../../support/notebooks.js'
import { runCli } from '../../support/processes.js'
import { fromRoot, repositoryWith, write } from '../../support/project.js'

const [MAIN, JOBS] = ['.gitlab-ci.yml', '.gitlab/mmoda-gallery.yml']
const INCLUDE = `include:\n  - local: ${JOBS}\n`
const NOTEBOOK = { "it's: odd.ipynb": notebook([cell('plt.savefig("out/a.png")')]) }

async function init(files, folder = repositoryWith(files)) {
  const { code, stdout, stderr } = await runCli(folder, ['init', '--ci', 'gitlab'])
  expect(code, stderr).toBe(0)
  const read = path => (existsSync(join(folder, path)) ? readFileSync(join(folder, path), 'utf8') : undefined)
  return { folder, stdout, read }
}

test('beside a pipeline, it writes the example with its own notebooks, and prints the include', async () => {
  const own = 'stages:\n  - build\nimage_build: { stage: build, script: echo }\n'
  const { stdout, read } = await init({ ...NOTEBOOK, [MAIN]: own })
  expect([read(MAIN), stdout]).toEqual([own, expect.stringContaining(`\n${INCLUDE}`)])
  expect(stdout).toContain(`Replace OWNER in ${JOBS} with`)

  // Whoever hosts this project puts their account into the example.
  const text = String(fromRoot('examples/gitlab-ci.yml')).replace(/[\w-]+(?=\/mmoda-gallery-action)/g, 'OWNER')
  const [jobs, example] = [load(read(JOBS)), load(text)]
  const [commands] = [jobs, example].map(file => file['mmoda-gallery-execute'].script.splice(0, 3))
  expect([jobs, commands.at(-1)]).toEqual([example, expect.stringMatching(/^papermill .*odd/)])
  // A key of any other name could reach the pipeline's own jobs.
  expect(Object.keys(jobs).filter(name => !/^\.?mmoda-gallery-/.test(name))).toEqual([])
})

test('without a pipeline it writes one, and without notebooks no job waits for any', async () => {
  const { stdout, read } = await init({})
  expect([read(JOBS), read('.github/workflows/gallery.yml')]).toEqual([undefined, undefined])
  expect([read(MAIN), stdout]).toEqual([
    expect.not.stringMatching(/execute|\.tar/),
    expect.not.stringContaining('include:')
  ])
  expect(load(read(MAIN))['mmoda-gallery-publish'].rules).toEqual([{ if: '$CI_COMMIT_TAG =~ /^v/' }])
})

test('with an environment.yml, the notebooks run in it', async () => {
  const { read } = await init({ ...NOTEBOOK, 'environment.yml': 'dependencies: [astropy]' })
  const { image, script } = load(read(MAIN))['mmoda-gallery-execute']
  expect([image, script.join('\n')]).toEqual([
    'condaforge/miniforge3',
    expect.stringMatching(/^conda env create .*environment.yml[^]*conda activate gallery\npip install papermill/)
  ])
})

test.each([
  ['no stages', { [MAIN]: 'a: { script: echo }' }, 'deploy', /these lines/],
  ['.post', { [MAIN]: 'stages: [lint, "to: pages", .post]' }, 'to: pages', /these lines/],
  [
    'inputs and !reference',
    { [MAIN]: 'spec: {}\n---\nstages: [x]\na: { script: !reference [.b, c] }' },
    'x',
    /these lines/
  ],
  [
    'a list of includes',
    { [MAIN]: 'include: [/ci.yml]', 'ci.yml': 'include: ci.yml\nstages: [y]' },
    'y',
    /item in the list/
  ],
  ['one include', { [MAIN]: 'include: ci.yml\nstages: [x]', 'ci.yml': 'stages: [y]' }, 'x', /has to become a list/],
  [
    "another project's include",
    { [MAIN]: 'include: [{ project: a/b, file: c.yml }]' },
    'deploy',
    /Check that the stage/
  ],
  ['broken YAML', { [MAIN]: 'stages: [x' }, 'deploy', /Check that the stage/],
  ['workflow rules', { [MAIN]: 'workflow: { rules: [{ if: $CI_COMMIT_BRANCH }] }' }, 'deploy', /has workflow rules/]
])('a pipeline with %s gets the jobs in its last stage', async (_, files, stage, advice) => {
  const { stdout, read } = await init(files)
  expect([load(read(JOBS))['.mmoda-gallery-job'].stage, stdout]).toEqual([stage, expect.stringMatching(advice)])
  expect(stdout.includes('Check that the stage')).toBe(advice.test('Check that the stage'))
})

test('run again, it prints the include until that is there', async () => {
  const { folder } = await init({ [MAIN]: 'stages: [build]\n' })
  expect((await init({}, folder)).stdout).toMatch(/Kept .gitlab\/mmoda-gallery.yml[^]*include:/)
  write(folder, { [MAIN]: `stages: [build]\n${INCLUDE}` })
  expect((await init({}, folder)).stdout).not.toContain('include:')
})

test('a pipeline that runs the command already gets no second set of jobs', async () => {
  const { stdout, read } = await init({ [MAIN]: 'publish:\n  script: npx --package "$P" mmoda-gallery ci\n' })
  expect([read(JOBS), stdout]).toEqual([undefined, expect.stringContaining(`Kept ${MAIN}`)])
})
