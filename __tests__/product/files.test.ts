import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { fitsFile, skyImage } from '../support/fits.js'
import { oneProduct, runProject, TOKEN } from '../support/gallery.js'
import { fits, folderWith, png, tempFolder, write } from '../support/project.js'

const plan = (keys, files) => runProject({ 'gallery.yml': oneProduct(keys), ...files })
const labels = ({ products }) => products[0].files.map(({ content }) => content.label)

describe('globs', () => {
  const names = [
    'b.reg',
    'a.reg',
    'Z.reg',
    '.hidden.reg',
    'GX 1+4 (2).reg',
    'lc[1].reg',
    'deep/c.reg',
    '.checkpoints/d.reg'
  ]
  const files = Object.fromEntries(names.map(name => [`out/${name}`, name]))

  test.each([
    ['out/?.reg', ['Z.reg', 'a.reg', 'b.reg']],
    ['[out/b.reg, out/?.reg]', ['b.reg', 'Z.reg', 'a.reg']],
    ['"out/{b,a}.reg"', ['a.reg', 'b.reg']],
    ['"out/{deep/c,a}.reg"', ['a.reg', 'deep/c.reg']],
    ['"{out/{a,b},out/deep/*,none/x}.reg"', ['a.reg', 'b.reg', 'deep/c.reg']],
    ['"out/[!ab].reg"', ['Z.reg']],
    ['out/**/?.reg', ['Z.reg', 'a.reg', 'b.reg', 'deep/c.reg']],
    ['out/*', ['GX 1+4 (2).reg', 'Z.reg', 'a.reg', 'b.reg', 'lc[1].reg']],
    ['out/GX 1+4 (*).reg', ['GX 1+4 (2).reg']],
    ['out/lc[1].reg', ['lc[1].reg']],
    ['out/*(2).reg', ['GX 1+4 (2).reg']],
    ['o*/deep/c.reg', ['deep/c.reg']],
    ['out/.hidden.reg', ['.hidden.reg']]
  ])('%s', async (glob, expected) => {
    expect(labels(await plan(`fits_file_path: ${glob}`, files))).toEqual(expected.map(name => `out/${name}`))
  })

  test('no match fails, and says what is in that folder', async () => {
    const { errors } = await plan('fits_file_path: out/deep/*.fits', files)
    expect(errors).toEqual([expect.stringContaining('no file matches "out/deep/*.fits". out/deep/ holds c.reg.')])
  })

  test("brackets in the manifest's own folder are not a pattern", async () => {
    const project = { 'run [1]/gallery.yml': oneProduct('fits_file_path: "*.reg"'), 'run [1]/a.reg': 'a' }
    expect(labels(await runProject(project, undefined, { manifest: 'run [1]/gallery.yml' }))).toEqual(['run [1]/a.reg'])
  })
})

describe('contents', () => {
  const jpeg = Buffer.from('ffd8ffe10006ffd8ffd9ffda00021234ffd9', 'hex') // with a thumbnail
  const pointer = 'version https://git-lfs.github.com/spec/v1\noid sha256:abc\nsize 12\n'

  test.each([
    ['gallery_image_path', 'a.png', jpeg, 'is a JPEG, not a PNG'],
    ['gallery_image_path', 'a.gif', '<svg/>', 'is not a GIF'],
    ['gallery_image_path', 'a.pdf', '%PDF', 'takes a PNG, JPEG or GIF'],
    ['gallery_image_path', 'a.png', pointer, 'Git LFS pointer'],
    ['fits_file_path', 'a.rmf', pointer, 'Git LFS pointer'],
    ['fits_file_path', 'a.fits', '', 'is empty'],
    ['fits_file_path', 'a.FITS', '<html>', 'is not FITS'],
    ['fits_file_path', 'a.fits', gzipSync(fits()), 'Add .gz'],
    ['gallery_image_path', 'a.png', png().subarray(0, -12), 'cut short'],
    ['gallery_image_path', 'a.jpg', jpeg.subarray(0, -2), 'cut short'],
    ['fits_file_path', 'a.fits', fits().subarray(0, 4000), 'cut short'],
    ['fits_file_path', 'a.fits', fits('a', 2).subarray(0, 5760), 'cut short'],
    ['fits_file_path', 'a.anything.gz', gzipSync(fits().subarray(0, 2880)), 'cut short'],
    ...['pha', 'rmf', 'arf', 'rsp', 'lc', 'evt', 'pi', 'fz', 'FTZ', 'rmf.gz'].map(ending => [
      'fits_file_path',
      `a.${ending}`,
      '<html>\n404 1</html>',
      'is not FITS'
    ]),
    ['fits_file_path', 'a.lc', '404 Not Found', 'is not FITS'],
    ['fits_file_path', 'a.fits.gz', gzipSync('text'), 'is not FITS'],
    ['fits_file_path', 'a.fits.gz', gzipSync(fits()).subarray(0, -9), 'incomplete gzip']
  ])('%s: %s (%#)', async (key, name, content, cause) => {
    const { errors } = await plan(`${key}: ${name}`, { [name]: content })
    expect(errors).toEqual([expect.stringMatching(new RegExp(`^gallery.yml:3: .*${name} .*${cause}`))])
  })

  test('good files pass, and other data files are not judged', async () => {
    const files = {
      'a.JPG': jpeg,
      'a.fits.gz': gzipSync(fits()),
      'a.reg': 'circle(1,2,3)',
      'a.lc': '# t rate\n1.5 20',
      'a.FTZ': gzipSync(fits())
    }
    const { errors, warnings } = await plan(
      'gallery_image_path: a.JPG\nfits_file_path: [a.fits.gz, a.reg, a.lc, a.FTZ]',
      files
    )
    expect([errors, warnings]).toEqual([[], []])
  })

  test.each([
    ['a.fits', fitsFile(skyImage()).subarray(0, -100), 'lacks the padding'],
    ['a.fits.gz', fits(), 'is plain FITS, although']
  ])('%s is published with a warning (%#)', async (name, content, message) => {
    expect(await plan(`fits_file_path: ${name}`, { [name]: content })).toMatchObject({
      errors: [],
      warnings: [expect.stringContaining(message)]
    })
  })

  test('a picture is exactly one file', async () => {
    const { errors } = await plan('gallery_image_path: "*.png"', { 'a.png': png(), 'b.png': png() })
    expect(errors).toEqual([expect.stringContaining('exactly one file, but this names a.png, b.png')])
  })
})

describe('only the workspace is within reach', () => {
  const setUp = path => {
    const outer = folderWith({ 'private/notes.txt': 'private' })
    const folder = write(join(outer, 'work'), {
      'gallery.yml': oneProduct(`fits_file_path: ${path.replace('OUTER', outer)}`),
      '.git/config': 'x',
      'real.txt': 'x'
    })
    const links = {
      'link.txt': '../private/notes.txt',
      linked: '../private',
      'config.txt': '.git/config',
      'inner.txt': 'real.txt'
    }
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, name))
    return folder
  }

  test.each([
    ['../private/notes.txt', 'outside the workspace'],
    ['OUTER/private/*', 'outside the workspace'],
    ['"{real.txt,../private/notes.txt}"', 'outside the workspace'],
    ['link.txt', 'through a link, is outside'],
    ['linked/*', 'through a link, is outside'],
    ['linked/absent.txt', 'no file matches'],
    ['.git/config', 'inside .git'],
    ['config.txt', 'through a link, is inside .git'],
    ['.g*/config', 'no file matches']
  ])('%s', async (path, cause) => {
    const { errors } = await runProject(setUp(path))
    expect(errors).toEqual([expect.stringContaining(cause)])
    expect(errors[0]).not.toMatch(/holds.*notes/)
  })

  test('a link that stays inside is followed, also when the workspace is itself a link', async () => {
    const link = join(tempFolder(), 'workspace')
    symlinkSync(setUp('inner.txt'), link)
    expect(labels(await runProject(link))).toEqual(['inner.txt'])
  })
})

describe('the token is refused', () => {
  const acrossChunks = Buffer.concat([Buffer.alloc(1024 ** 2 - TOKEN.length + 20, 'x'), Buffer.from(TOKEN)])

  test.each([
    ['in a field', `additional_information: "{'token': '${TOKEN}'}"`, {}],
    ['in a further field', `fields: {note: ${TOKEN}}`, {}],
    ['in a source, which would be looked up', `src_name: ${TOKEN}`, {}],
    ['in HTML', `html_image: <p>${TOKEN}</p>`, {}],
    ['in a file', 'fits_file_path: a.txt', { 'a.txt': TOKEN }],
    ['across two chunks of a file', 'fits_file_path: a.txt', { 'a.txt': acrossChunks }],
    [
      'broken over two cards of a FITS header',
      'fits_file_path: a.fits',
      { 'a.fits': fits(`${TOKEN.slice(0, -21)}&'CONTINUE  '${TOKEN.slice(-21)}'`) }
    ],
    [
      'and so is any other in an HTML file',
      'html_image_path: a.html',
      { 'a.html': `<p>${sandboxToken({ sub: 'other' })}</p>` }
    ],
    ['in a gzipped file', 'fits_file_path: a.fits.gz', { 'a.fits.gz': gzipSync(fits(TOKEN)) }],
    ["in a file's name", 'fits_file_path: out/*', { [`out/${TOKEN}`]: 'x' }],
    ['and so is any other in a field', `additional_information: ${sandboxToken({ sub: 'other' })}`, {}]
  ])('%s', async (_, keys, files) => {
    const { errors, report, receipt } = await plan(keys, files)
    expect(errors).toEqual([expect.stringMatching(/^gallery.yml:3: .*holds an access token/)])
    expect(JSON.stringify({ report, receipt })).not.toMatch(/eyJ/)
  })
})
