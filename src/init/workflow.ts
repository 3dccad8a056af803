import { executionCommands, installCommand, type Starter, tokenParameterHints } from './commands.js'
import { indent, toYaml } from './yaml.js'

/** Chooses the file for the workflow. Unlike a GitLab pipeline, it runs as it is, so there is no advice. */
export function placeWorkflow(starter: Starter): { path: string; text: string; advice?: undefined } {
  const name = ['gallery', ...(starter.folder.match(/[\p{L}\d_]+/gu) ?? [])].join('-')
  return { path: `.github/workflows/${name}.yml`, text: starterWorkflow(starter) }
}

/** The starter workflow for GitHub Actions. */
function starterWorkflow(starter: Starter): string {
  return `# Previews the gallery's products on a pull request, and publishes them on a tag.
name: ${toYaml(`Gallery ${starter.folder}`.trim())}

on:
  pull_request:
  push:
    tags: ['v*']

permissions: {}

jobs:
  gallery:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read # to find the last receipt
      pull-requests: write # to comment on the pull request
    concurrency:
      group: gallery-\${{ github.event.pull_request.number || 'publish' }}
      queue: max # a new tag does not cancel a run that is waiting (delete this line on GitHub Enterprise Server)
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false${starter.usesLfs ? '\n          lfs: true' : ''}
${starter.notebooks.length > 0 ? `${indent(executeSteps(starter), '      ')}\n` : ''}      - uses: ${starter.action}@${starter.ref}
        with:
          token: \${{ secrets.ODA_TOKEN }}
${starter.folder && `          manifest: ${toYaml(`${starter.folder}/gallery.yml`)}\n`}          skip-unchanged: true
          preview-page: html # one click opens the preview's pictures
`
}

function executeSteps(starter: Starter): string[] {
  const { notebooks, environment, folder } = starter
  // Only a login shell has the conda environment.
  const shell = environment.conda ? ['  shell: bash -el {0}'] : []
  return [
    ...setUpStep(environment.conda),
    `- run: ${installCommand(starter)}`,
    ...shell,
    '- run: |',
    ...executionCommands(notebooks).map(command => `    ${command}`),
    ...(folder ? [`  working-directory: ${toYaml(folder)}`] : []),
    ...shell,
    '  # If a notebook needs a token to fetch its data, store one as the secret ODA_DATA_TOKEN, and uncomment env.',
    '  # A pull request from a branch of this repository can change the notebook and so read that token: if you can,',
    '  # use one that may not post to the gallery. A pull request from a fork gets no token.',
    ...tokenParameterHints(notebooks).map(hint => `  # ${hint}`),
    '  # env:',
    '  #   ODA_TOKEN: ${{ secrets.ODA_DATA_TOKEN }}'
  ]
}

function setUpStep(conda: string | undefined): string[] {
  if (!conda) return ['- uses: actions/setup-python@v7', '  with:', "    python-version: '3.12'"]
  return [
    '- uses: mamba-org/setup-micromamba@v3',
    '  with:',
    `    environment-file: ${toYaml(conda)}`,
    '    environment-name: gallery',
    '    create-args: pip'
  ]
}
