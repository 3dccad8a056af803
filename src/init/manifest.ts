import { commentedOut, type Entry, indent, listItem, toYaml } from './yaml.js'

const EXAMPLE = ['# - name: my-first-product', '#   notebook: analysis.ipynb', '#   gallery_image_path: plot.png']
const ABOUT_DRAFTS = `# A draft is only a proposal: the preview page shows it, and nothing publishes it. To accept one, check its title and
# delete the line that makes it a draft. Its name determines its id, so do not change the name after publishing.
`
const SOURCE_OFFER = `  # src_name: # one source for every entry that has no src_name. It also replaces the source in a FITS header.\n`

/**
 * @param warning the lines of a warning to put above the entries
 * @param namespace set only if the manifest is in a subfolder of the repository
 */
export function starterManifest(entries: Entry[], warning: string[], namespace: string): string {
  const namespaceLine = `namespace: ${toYaml(namespace)} # keeps these ids apart from those of other manifests; never change it\n`
  const hasDrafts = entries.some(({ isDraft }) => isDraft)
  const blocks = [commentedOut(warning), ...(entries.length > 0 ? entries.map(listItem) : [EXAMPLE])]
  return `# What to publish to the MMODA gallery. Check it with: mmoda-gallery plan --offline
# Remove the entries that you do not want to publish. Paths are relative to this file.
${hasDrafts ? ABOUT_DRAFTS : ''}${namespace && namespaceLine}defaults:
  product_title: \${summary} # as in "Crab, ISGRI light curve, 28–50 keV, 2021-02-01"
  validate_source: true # leave out, with a warning, the sources that the name resolver does not know
  insert_new_source: true # create the other sources, if the gallery does not have them
${hasDrafts ? SOURCE_OFFER : ''}  # instrument: isgri

products:
${blocks.flatMap(lines => indent(lines, '  ') || []).join('\n\n')}
`
}
