// Paths as other systems spell them, and files that are not there although their names are.
import { chmodSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { Workspace } from '../../src/workspace/workspace.js'
import { fitsFile, lightCurve } from '../support/fits.js'
import { oneProduct, runProject } from '../support/gallery.js'
import { fits, folderWith, sha256 } from '../support/project.js'

const plan = (keys, files) => runProject({ 'gallery.yml': oneProduct(keys), ...files })

describe('a path in other letter case than the disk has', () => {
  const project = path => ({
    'gallery.yml': { products: { from_fits: path } },
    'out/image.fits': fitsFile(lightCurve())
  })

  test.each([
    ['Out/Image.fits', 'out/image.fits'],
    ['Out/*.fits', 'out/*.fits']
  ])('%s fails on Linux, with a hint', async (path, hint) => {
    expect((await runProject(project(path))).errors).toEqual([
      expect.stringContaining(`With different letter case, the path is ${hint}.`)
    ])
  })

  test.each([
    ['Out/Image.fits', 'Out/Image.fits'],
    ['Out/*.fits', 'Out/image.fits']
  ])('%s gets a warning on a disk that ignores case, and keeps its id', async (path, name) => {
    const [folder, { native }] = [folderWith(project(path)), realpathSync]
    const inLowerCase = path => native(folder + path.slice(folder.length).toLowerCase())
    const spy = vi.spyOn(realpathSync, 'native').mockImplementation(inLowerCase)
    onTestFinished(() => spy.mockRestore())
    expect(await runProject(folder)).toMatchObject({
      warnings: [expect.stringContaining('is out/image.fits on the disk. The letter case differs')],
      products: [{ id: sha256(`astro/survey\n${name}`).slice(0, 16) }]
    })
  })
})

describe.each([
  ['NFC', 'NFD'],
  ['NFD', 'NFC']
])('a manifest in %s and a disk in %s', (typed, stored) => {
  test.each(['é/Genève.fits', 'é/{Genève,Zürich}.fits', '*/Genève.fits', 'é/Genè*', 'é/Gen?ve.fits'])(
    'match: %s',
    async path => {
      const { errors, products } = await plan(`fits_file_path: "${path.normalize(typed)}"`, {
        ['é/Genève.fits'.normalize(stored)]: fits()
      })
      expect([errors, products[0].files.length]).toEqual([[], 1])
    }
  )
})

describe('a glob does not drop in silence', () => {
  const ANNEXED = '../.git/annex/objects/Xx/Yy/SHA256E-s5760--00.fits'
  const withLink = (glob, link, target, files = {}) => {
    const manifest = oneProduct(`fits_file_path: "${glob}"`)
    const folder = folderWith({ 'gallery.yml': manifest, 'out/a.fits': fits(), 'out/a/a.fits': fits(), ...files })
    symlinkSync(target, join(folder, link))
    return runProject(folder)
  }

  test.each([
    ['out/*.fits', 'out/b.fits', 'gone.fits'],
    ['out/**/*.fits', 'out/a/b.fits', 'b.fits'],
    ['out/*/a.fits', 'out/b', '../scratch'],
    ['out/*/*.fits', 'out/b', '../scratch']
  ])('a broken link: %s', async (glob, link, target) => {
    expect((await withLink(glob, link, target)).errors).toEqual([
      expect.stringContaining(`${link} is a broken link, to ${target}`)
    ])
  })

  test('though a broken link that it does not match is of no concern', async () => {
    expect((await withLink('out/**/*.fits', 'out/notes', 'gone')).errors).toEqual([])
  })

  test('nor is a sound link that holds no match, wherever it leads', async () => {
    expect((await withLink('out/*/a.fits', 'out/scratch', folderWith({}))).errors).toEqual([])
    expect((await withLink('out/*/a.fits', 'out/b.pdf', ANNEXED, { [ANNEXED.slice(3)]: 'x' })).errors).toEqual([])
  })

  test.each([{}, { [ANNEXED.slice(3)]: fits() }])('a link of git-annex (%#)', async files => {
    expect((await withLink('out/*.fits', 'out/b.fits', ANNEXED, files)).errors).toEqual([
      expect.stringMatching(/out\/b.fits.*git annex unlock/)
    ])
  })

  test.each([
    ['out/**/*.fits', 0o000],
    ['out/**/*.fits', 0o444],
    ['out/*/a.fits', 0o000]
  ])('a folder that cannot be read: %s, mode %i', (glob, mode) => {
    const folder = folderWith({ 'out/a/a.fits': fits() })
    mkdirSync(join(folder, 'out/b/deep'), { recursive: true })
    chmodSync(folder, 0o755)
    chmodSync(join(folder, 'out/b'), mode)
    // No permission keeps root out.
    const user = process.geteuid()
    if (user === 0) process.seteuid(65_534)
    try {
      expect(() => new Workspace(folder).find(glob)).toThrow(/^out\/b.* cannot be read \(EACCES\)/)
    } finally {
      process.seteuid(user)
      chmodSync(join(folder, 'out/b'), 0o755)
    }
  })
})
