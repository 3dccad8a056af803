// Runs the commands of docs/paper.md, with the real pdftoppm.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startGallery } from '../__tests__/support/gallery.js'
import { cell, notebook, picture } from '../__tests__/support/notebooks.js'
import { built, runCli, runProcess } from '../__tests__/support/processes.js'
import { commit, fromRoot, png, repositoryWith, tempFolder, write } from '../__tests__/support/project.js'
import { python } from './python.js'

const PAGE = String(fromRoot('docs/paper.md'))
const blocks = language =>
  PAGE.split(`\`\`\`${language}\n`)
    .slice(1)
    .map(text => text.split('```')[0])

test("the page's commands and edits take a PDF figure to the gallery", async () => {
  const folder = repositoryWith({
    'figures.ipynb': notebook([
      cell('check()', [picture(png('check'))]),
      { cell_type: 'markdown', source: '## Results' },
      cell('plt.plot(x)\nplt.savefig("figs/spectrum.pdf")', [picture(png())])
    ]),
    'figs/.keep': '',
    'data/spectrum.csv': 'energy,flux\n1,2\n'
  })
  await python(['-c', 'import matplotlib.pyplot as p; p.plot([1, 3, 2]); p.savefig("figs/spectrum.pdf")'], {
    cwd: folder
  })
  commit(folder)
  const home = write(tempFolder(), { '.gitconfig': '[user]\nname = test\nemail = test@example.org\n' })
  const shell = async script => {
    expect(script, 'it would reach the production gallery').not.toMatch(/gallery (plan|publish)(?!.*--offline)/)
    const command = `mmoda-gallery() { "${process.execPath}" "${built('dist/cli/index.js')}" "$@"; }`
    const env = { PATH: process.env.PATH, HOME: home }
    const { code, stdout, stderr } = await runProcess('bash', ['-ec', `${command}\n${script}`], { cwd: folder, env })
    expect(code, stdout + stderr).toBe(0)
    return stdout
  }
  const [[convert, propose, check], [draft, edited]] = [blocks('sh'), blocks('yaml')]

  await shell(convert)
  expect(await shell(propose)).toContain('Gallery preview: 2 drafts.')
  expect(readFileSync(join(folder, 'gallery.yml'), 'utf8')).toContain(draft)
  write(folder, { 'gallery.yml': edited })
  expect(await shell(check)).not.toMatch(/warning|error/)

  const gallery = await startGallery()
  const { stdout } = await runCli(folder, ['publish', '--json', '--dispatcher-url', gallery.url])
  const [{ product_id: id }] = JSON.parse(stdout)
  expect(gallery.product(id)).toMatchObject({
    title: expect.stringContaining('Spectrum of Cyg X-1'),
    sources: [{ title: 'Cyg X-1' }],
    fields: { additional_information: expect.stringContaining('https://example.org/paper') }
  })
  expect(gallery.bytesOf(id)).toEqual(
    ['figs/spectrum.png', 'data/spectrum.csv'].map(path => readFileSync(join(folder, path)))
  )
})
