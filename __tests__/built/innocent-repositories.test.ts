// Ordinary repositories, which every check must let pass quietly. Add a row whenever a check turns out to be too eager.
import { expect, test } from 'vitest'
import * as events from '../support/events.js'
import { fitsFile, lightCurve } from '../support/fits.js'
import { write } from '../support/project.js'
import { setUpRunner } from '../support/runner.js'

const usual = (folder, mark = 'ours') => ({
  [`${folder}gallery.yml`]: 'products: [{from_fits: out/*.fits}]',
  [`${folder}out/lc.fits`]: fitsFile(lightCurve({ OBS_ID: mark }))
})
const WITH_CRAB = { 'gallery.yml': 'products: [{from_fits: out/*.fits}, {name: crab, fits_file_path: out/lc.fits}]' }

const REPOSITORIES = {
  'nothing else': {},
  'a backup of the manifest and the FITS file': { committed: usual('backup/') },
  'copies that are not committed': { uncommitted: { ...usual('old copy/', 'old'), ...usual('build/lib/', 'built') } },
  'a test fixture with another FITS file': { committed: usual('tests/fixtures/', 'fixture') },
  'a manifest that only deletes': {
    committed: { ...usual('gone/', 'gone'), 'gone/gallery.yml': 'products: [{from_fits: out/*.fits, delete: true}]' }
  },
  'a manifest of drafts': {
    committed: { ...usual('next/', 'next'), 'next/gallery.yml': 'products: [{from_fits: out/*.fits, draft: true}]' }
  },
  "JupyterLab's checkpoint": {
    committed: { ...WITH_CRAB, '.ipynb_checkpoints/gallery-checkpoint.yml': WITH_CRAB['gallery.yml'] }
  },
  "another tool's products": { committed: { ...WITH_CRAB, 'shop/stock.yml': 'products: [{name: crab, price: 3}]' } },
  // If the JSON file were read, its entry would get a warning.
  "another tool's include": {
    committed: { ...WITH_CRAB, '_config.yml': 'include: [data/*.json]', 'data/a.json': [{ name: 'crab' }] }
  }
}

test.concurrent.for(Object.entries(REPOSITORIES))('a repository with %s', async ([, { committed, uncommitted }]) => {
  const { run, workspace, github } = await setUpRunner({ ...usual(''), ...committed })
  write(workspace, uncommitted ?? {})
  const withoutReceipt = { 'previous-receipt': 'none' }
  const runs = [{}, { inputs: withoutReceipt, event: events.pullRequest() }, { inputs: withoutReceipt }]
  for (const [index, options] of runs.entries()) {
    expect(await run({ runId: index + 1, ...options })).toMatchObject({ code: 0, errors: [], warnings: [] })
  }
  // A later step may download all artifacts, and download-artifact v4 to v7 fails on any that is not a zip.
  expect(github.named('preview')).toHaveLength(1)
  expect(github.artifacts.filter(({ zip }) => zip.toString('latin1', 0, 2) !== 'PK')).toEqual([])
})
