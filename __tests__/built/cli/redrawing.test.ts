import { appendFileSync, cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { fitsFile, response, spectrum } from '../../support/fits.js'
import { startGallery, TOKEN } from '../../support/gallery.js'
import { built, runProcess } from '../../support/processes.js'
import { repositoryWith, tempFolder } from '../../support/project.js'

const ENTRY = { product_id: 'p', from_fits: 'a.fits', fits_file_path: 'rmf.fits' }
const FILES = { 'a.fits': fitsFile(spectrum({ DATE: '2020-01-01' })), 'rmf.fits': fitsFile(response()) }

test('any change to the program draws anew, and sends nothing if the picture is the same', async () => {
  const [gallery, copy] = [await startGallery(), tempFolder()]
  const folder = repositoryWith({ 'gallery.yml': { products: ENTRY }, ...FILES })
  cpSync(built('dist'), copy, { recursive: true })
  const drawnFrom = async () => {
    const args = ['publish', '--skip-unchanged', '--receipt', 'r.json', '--dispatcher-url', gallery.url]
    await runProcess(process.execPath, [join(copy, 'cli/index.js'), ...args], {
      cwd: folder,
      env: { PATH: process.env.PATH, ODA_TOKEN: TOKEN }
    })
    return JSON.parse(readFileSync(join(folder, 'r.json'), 'utf8')).products[0].files[0].drawn_from
  }
  const first = await drawnFrom()
  expect(await drawnFrom()).toBe(first)
  appendFileSync(join(copy, 'command/index.js'), '\n// changed')
  expect([await drawnFrom(), gallery.writes().length]).toEqual([expect.not.stringContaining(first), 1])
})
