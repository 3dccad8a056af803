import { notebookEntry, publishesSomething } from './notebook-entry.js'
import type { FoundNotebook } from './notebooks.js'
import { commentedOut, indent, toYaml } from './yaml.js'

const EXAMPLE = ['# - name: my-first-product', '#   notebook: analysis.ipynb', '#   gallery_image_path: plot.png']

/**
 * @param fitsEntries the lines of each entry that FITS files give
 * @param namespace for a manifest below the top of its repository
 */
export function starterManifest(notebooks: FoundNotebook[], fitsEntries: string[][], namespace?: string): string {
  const namespaceLine = `namespace: ${toYaml(namespace ?? '')} # keeps these ids apart from those of other manifests; never change it\n`
  const publishing = notebooks.filter(publishesSomething)
  const entries = [
    ...notebooks.map(notebook => notebookEntry(notebook, publishing.length <= 1)),
    ...(notebooks.length > 0 ? offered(fitsEntries) : fitsEntries)
  ]
  return `# What to publish to the MMODA gallery. Check it with: mmoda-gallery plan --offline
# Remove the entries that are no product. Paths start here${notebooks.length > 0 ? ', and each notebook runs in its own folder' : ''}.
${namespace ? namespaceLine : ''}defaults:
  product_title: \${summary} # as in "Crab, ISGRI light curve, 28–50 keV, 2021-02-01"
  validate_source: true # leave out, with a warning, the sources that the name resolver does not know
  insert_new_source: true # create the others, if the gallery lacks them
  # instrument: isgri

products:
${(entries.length > 0 ? entries : [EXAMPLE]).map(lines => indent(lines, '  ')).join('\n\n')}
`
}

/** In a repository with notebooks, FITS files may be inputs rather than results, so their entries are commented out. */
function offered(fitsEntries: string[][]): string[][] {
  if (fitsEntries.length === 0) return []
  const lines = fitsEntries.flat().flatMap(line => (line.startsWith('#') ? [line] : commentedOut([line])))
  return [['# If these files are results, and not what the notebooks read, uncomment them.', ...lines]]
}
