import { posix } from 'node:path'
import { dump } from 'js-yaml'
import { asList, asObject, parseJson } from '../json.js'
import { sourceOf, tagsOf } from '../notebook/notebook.js'

export interface FoundNotebook {
  /** From the manifest's folder, with slashes. */
  path: string
  text: string
}

const EXECUTED_FOLDER = 'executed'

export function starterManifest(notebooks: FoundNotebook[]): string {
  const entries = notebooks.map(starterEntry)
  return `# What to publish to the MMODA gallery. Check it with: mmoda-gallery plan --offline
# Remove the notebooks that make no product. Paths start here, and each notebook runs in its own folder.
defaults:
  validate_source: true
  # insert_new_source: true   # create the sources that the gallery lacks
  # instrument: isgri

products:
${entries.join('\n') || '  # - name: my-first-product\n  #   notebook: analysis.ipynb\n  #   gallery_image_path: plot.png\n'}`
}

function starterEntry({ path, text }: FoundNotebook): string {
  const cells = asList(asObject(parseJson(text)).cells).map(asObject)
  const code = cells
    .filter(cell => cell.cell_type === 'code')
    .map(sourceOf)
    .join('\n')
  const tags = cells.flatMap(tagsOf)
  const written = (ending: string): string[] => {
    const calls = code.matchAll(
      new RegExp(String.raw`^[^#\n]*\.(?:savefig|writeto|write)\(\s*["']([^"'{}/][^"'{}]*\.(?:${ending}))["']`, 'gm')
    )
    return [...new Set([...calls].map(([, file = '']) => posix.join(posix.dirname(path), file)))]
  }
  const [picture, data, tag] = [
    written('png|jpe?g|gif')[0],
    written('fits|fits\\.gz'),
    tags.find(name => /image|plot|figure/i.test(name))
  ]
  const heading = /^# +(.{1,200})/.exec(sourceOf(cells.find(cell => cell.cell_type === 'markdown') ?? {}))?.[1]?.trim()
  const line = (key: string, value: string | string[]): string =>
    `${key}: ${dump(value, { flowLevel: 0, lineWidth: -1 }).trim()}`
  const lines = [
    `${line('name', path.replace(/^notebooks\/|\.ipynb$/g, ''))} # decides the id: keep it once published`,
    line('notebook', path),
    line('executed_notebook', `${EXECUTED_FOLDER}/${path}`),
    line('product_title', heading ?? posix.basename(path, '.ipynb')),
    '# product_type: such as isgri_image, isgri_lc or isgri_spectrum',
    '# src_name: such as Crab',
    picture
      ? line('gallery_image_path', picture)
      : tag
        ? line('gallery_image_cell', tag)
        : '# gallery_image_path: plot.png',
    data.length > 0 ? line('fits_file_path', data) : '# fits_file_path: data.fits'
  ]
  return `  - ${lines.join('\n    ')}\n`
}

/** The commands that write what the starter manifest's executed_notebook keys name. */
export function executionCommands(notebooks: FoundNotebook[]): string[] {
  const shell = (word: string): string => (/^[\w./][\w./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)
  const folders = new Set(notebooks.map(({ path }) => posix.dirname(`${EXECUTED_FOLDER}/${path}`)))
  return [
    ...[...folders].map(folder => `mkdir -p ${shell(folder)}`),
    ...notebooks.map(
      ({ path }) =>
        `papermill ${shell(path)} ${shell(`${EXECUTED_FOLDER}/${path}`)} --cwd ${shell(posix.dirname(path))}`
    )
  ]
}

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
      - run: pip install papermill ipykernel${hasRequirements ? ' -r requirements.txt' : ' # and what the notebooks import'}
      - run: |
          ${commands.join('\n          ') || 'echo "Make the files of gallery.yml here."'}
      - uses: OWNER/mmoda-gallery-action@v1
        with:
          token: \${{ secrets.ODA_TOKEN }}
`
}
