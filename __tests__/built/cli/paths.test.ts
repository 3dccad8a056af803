import { describe, expect, test } from 'vitest'
import { oneProduct } from '../../support/gallery.js'
import { runCli } from '../../support/processes.js'
import { repositoryWith } from '../../support/project.js'

describe.each([
  ['NFC', 'NFD'],
  ['NFD', 'NFC']
])('a manifest in %s and a disk in %s', (typed, stored) => {
  test('link the notebook as the commit spells it', async () => {
    const name = 'Genève.ipynb'
    const folder = repositoryWith({
      'gallery.yml': oneProduct(`notebook: ${name.normalize(typed)}`),
      [name.normalize(stored)]: '{}'
    })
    expect((await runCli(folder, ['plan', '--offline'])).stdout).toContain(encodeURIComponent(name.normalize(stored)))
  })
})
