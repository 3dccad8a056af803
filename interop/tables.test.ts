import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { runProject, startGallery } from '../__tests__/support/gallery.js'
import { cell, notebook, scrap } from '../__tests__/support/notebooks.js'
import { ROOT, tempFolder, write } from '../__tests__/support/project.js'
import { python } from './python.js'

const COUNT = Number(process.env.TABLES ?? 300)

test('astropy finds in the published file each random table that oda_api stored', async () => {
  const folder = tempFolder()
  const tables = command => python([join(ROOT, 'interop/tables.py'), command, folder, String(COUNT)])
  await tables('make')
  const scraps = JSON.parse(readFileSync(join(folder, 'scraps.json'), 'utf8')).map((text, n) => scrap(`t${n}`, text))
  const products = scraps.map((_, n) => ({
    product_id: `t${n}`,
    executed_notebook: 'a.ipynb',
    fits_file_scrap: `t${n}`
  }))
  const gallery = await startGallery()
  const { errors } = await runProject({ 'gallery.yml': { products }, 'a.ipynb': notebook([cell('', scraps)]) }, gallery)
  expect(errors).toEqual([])

  write(folder, Object.fromEntries(scraps.map((_, n) => [`${n}.fits`, gallery.bytesOf(`t${n}`)[0]])))
  expect(JSON.parse(await tables('judge'))).toEqual([])
})
