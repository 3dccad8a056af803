import { executionCommands, installCommand, type Starter } from './starter-commands.js'

/** For GitHub Actions. */
export function starterWorkflow(starter: Starter): string {
  return `# Previews the gallery's products on a pull request, and publishes them on a tag.
name: Gallery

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
      pull-requests: write # to comment the preview
    concurrency:
      group: gallery-\${{ github.event.pull_request.number || 'publish' }}
      queue: max # a third tag does not cancel the second while it waits
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
${starter.notebooks.length > 0 ? executeSteps(starter) : ''}      - uses: ${starter.action}@${starter.ref}
        with:
          token: \${{ secrets.ODA_TOKEN }}
          skip-unchanged: true
`
}

function executeSteps(starter: Starter): string {
  return `      - uses: actions/setup-python@v7
        with:
          python-version: '3.12'
      - run: ${installCommand(starter)}
      - run: |
          ${executionCommands(starter.notebooks).join('\n          ')}
`
}
