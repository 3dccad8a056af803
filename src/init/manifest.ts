import { notebookEntry, publishesSomething } from './notebook-entry.js'
import type { FoundNotebook } from './notebooks.js'
import { figureEntries } from './other-files.js'
import { commentedOut, indent, toYaml } from './yaml.js'

const EXAMPLE = ['# - name: my-first-product', '#   notebook: analysis.ipynb', '#   gallery_image_path: plot.png']

interface Contents {
  notebooks: FoundNotebook[]
  /** The lines of each entry for FITS files. */
  fitsEntries: string[][]
  figures: string[]
  /** The lines of a warning that the repository already posts through oda_api. Empty if it does not. */
  duplicateWarning: string[]
  /** Set only if the manifest is in a subfolder of the repository. */
  namespace?: string
}

export function starterManifest({ notebooks, fitsEntries, figures, duplicateWarning, namespace }: Contents): string {
  const namespaceLine = `namespace: ${toYaml(namespace ?? '')} # keeps these ids apart from those of other manifests; never change it\n`
  const publishing = notebooks.filter(publishesSomething)
  const fitsHeading =
    duplicateWarning.length > 0
      ? 'If these files are not on the gallery yet, uncomment them.'
      : notebooks.length > 0 && 'If these files are results rather than inputs of the notebooks, uncomment them.'
  const entries = [
    ...(duplicateWarning.length > 0 ? [commentedOut(duplicateWarning)] : []),
    ...notebooks.map(notebook => notebookEntry(notebook, publishing.length <= 1)),
    ...(fitsHeading ? asSuggestions(fitsEntries, fitsHeading) : fitsEntries),
    ...figureEntries(figures)
  ]
  return `# What to publish to the MMODA gallery. Check it with: mmoda-gallery plan --offline
# Remove the entries that you do not want to publish. Paths are relative to this file.
${namespace ? namespaceLine : ''}defaults:
  product_title: \${summary} # as in "Crab, ISGRI light curve, 28–50 keV, 2021-02-01"
  validate_source: true # leave out, with a warning, the sources that the name resolver does not know
  insert_new_source: true # create the other sources, if the gallery does not have them
  # instrument: isgri

products:
${(entries.length > 0 ? entries : [EXAMPLE]).map(lines => indent(lines, '  ')).join('\n\n')}
`
}

/** The entries as comments, under a heading that says when to use them. */
function asSuggestions(entries: string[][], heading: string): string[][] {
  const lines = entries.flat().flatMap(line => (line.startsWith('#') ? [line] : commentedOut([line])))
  return lines.length > 0 ? [[`# ${heading}`, ...lines]] : []
}
