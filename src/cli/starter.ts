import type { FoundNotebook } from './found-notebook.js'
import { executionCommands, neededPackages } from './starter-commands.js'

export function starterWorkflow(notebooks: FoundNotebook[], hasRequirements: boolean): string {
  const commands = executionCommands(notebooks)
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
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: '3.12'
      - run: pip install ${neededPackages(notebooks).join(' ')}${hasRequirements ? ' -r requirements.txt' : ' # and what the notebooks import'}
      - run: |
          ${commands.join('\n          ') || 'echo "Make the files of gallery.yml here."'}
      - uses: OWNER/mmoda-gallery-action@v1
        with:
          token: \${{ secrets.ODA_TOKEN }}
          skip-unchanged: true
`
}
