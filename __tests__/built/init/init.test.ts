import { existsSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { fitsFile, lightCurve, response, skyImage, spectrum, table } from '../../support/fits.js'
import { runProject, startGallery } from '../../support/gallery.js'
import { cell, notebook, picture, scrap } from '../../support/notebooks.js'
import { runCli } from '../../support/processes.js'
import {
  accepted,
  fits,
  fixture,
  folderWith,
  fromRoot,
  git,
  png,
  repositoryWith,
  sha256,
  write
} from '../../support/project.js'
import { workflowErrors } from '../../support/workflows.js'

const WORKFLOW = '.github/workflows/gallery.yml'

async function init(files, args = []) {
  const folder = repositoryWith(files)
  const { code, stdout, stderr } = await runCli(folder, ['init', ...args])
  expect(code, stderr).toBe(0)
  const [manifest, workflow] = ['gallery.yml', WORKFLOW].map(path => readFileSync(join(folder, path), 'utf8'))
  const { steps } = load(workflow).jobs.gallery
  return { folder, stdout, manifest, workflow, steps, products: load(manifest).products ?? [] }
}

const acceptAll = (folder, path = 'gallery.yml') =>
  write(folder, { [path]: accepted(readFileSync(join(folder, path), 'utf8')) })

const mmoda = (parameters = '', code = '', outputs = 'picture = "a.png"') =>
  notebook([cell(parameters, [], ['parameters']), cell(code), cell(outputs, [], ['outputs'])])

describe('notebooks', () => {
  test('give a manifest and a workflow that work once they have run', async () => {
    const example = fromRoot('examples/notebooks/light-curve.ipynb')
    const code = 'plt.savefig("out/a.png")\nname = "out/a.fits"\ntable.write(name)\n# plt.savefig("old.png")'
    const { folder, stdout, workflow } = await init({
      'notebooks/lc.ipynb': example,
      "notebooks/it's: odd.ipynb": notebook([cell(code)]),
      '.ipynb_checkpoints/lc.ipynb': example
    })
    expect([stdout, await workflowErrors(workflow)]).toEqual([expect.stringContaining('Found 2 notebooks'), []])

    const executed = fixture('notebooks/crab.ipynb')
    acceptAll(folder)
    write(folder, {
      'executed/notebooks/lc.ipynb': executed,
      "executed/notebooks/it's: odd.ipynb": executed,
      'notebooks/out/a.png': png(),
      'notebooks/out/a.fits': fits()
    })
    expect(await runCli(folder, ['plan', '--offline'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(
        /it's: odd[^]*notebooks\/out\/a.png[^]*notebooks\/out\/a.fits[^]*unchecked notebooks\/lc\/plot[^]*cell plot of/
      )
    })
  })

  test("of MMODA's kind run with nbrun and a kernel that exists, and executed copies are passed over", async () => {
    const { cells } = mmoda(
      'source = "Crab"  # http://odahub.io/ontology#AstrophysicalObject\nRA = 83.6\nDEC = 22.0',
      'p = PictureProduct.from_file(draw(RA, DEC))',
      'picture = p\nsky = "sky.fits"'
    )
    const file = (name, path, bytes) => [scrap(name, path), scrap(`${name}_content`, bytes.toString('base64'))]
    const scraps = [...file('picture', 'a.png', png()), ...file('sky', 'sky.fits', fits())]
    const conda = { kernelspec: { name: 'conda-env-astro-py' } }
    const { folder, stdout } = await init({
      'mmoda/curve.ipynb': notebook(cells, conda),
      'mmoda/curve_output.ipynb': notebook([...cells, cell('', scraps, ['injected-gather-outputs'])]),
      'plain.ipynb': notebook([cell('# gallery: plot')], conda),
      'executed/plain.ipynb': notebook([cell('# gallery: plot', [picture(png())])]),
      'copy.ipynb': notebook([], { papermill: { input_path: 'plain.ipynb', output_path: 'copy.ipynb' } }),
      'plain.nbconvert.ipynb': notebook([])
    })
    expect(stdout).toMatch(
      /executed copies: copy.ipynb and 2 more[^]*ipykernel install --sys-prefix --name conda-env-astro-py\s+\(cd mmoda && nbrun curve.ipynb\)[^]*--kernel python3[^]*1 draft, and 1 active/
    )
    acceptAll(folder)
    expect(await runCli(folder, ['plan', '--offline'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(
        /curve: Crab\s+src_name +Crab\s+RA +83.6[^]*scrap picture of[^]*scrap sky of[^]*cell plot of/
      )
    })
  })

  test('are those that mmoda.yaml names, without tests and those that post by themselves', async () => {
    const { products, stdout, workflow } = await init({
      'mmoda.yaml': 'notebook_path: /services/\nfilename_pattern: "(lc|test)_.*"',
      'services/lc_a.ipynb': mmoda('', '# disp.post_data_product_to_gallery()'),
      'services/lc_b.ipynb': mmoda('', 'disp.post_data_product_to_gallery(token=token)'),
      'services/old_lc_a.ipynb': mmoda(),
      'services/test_a.ipynb': mmoda(),
      'services/more/lc_c.ipynb': mmoda(),
      'lc_d.ipynb': mmoda()
    })
    expect(products.map(({ notebook }) => notebook)).toEqual(['services/lc_a.ipynb'])
    expect(workflow.match(/nbrun \S+ipynb/g)).toEqual(['nbrun lc_a.ipynb'])
    expect(stdout).toMatch(
      /test files: services\/test_a[^]*not named by mmoda.yaml: lc_d.ipynb and 2 more[^]*post to the gallery.*lc_b/
    )
  })

  test('are not guessed if mmoda.yaml cannot be read', async () => {
    const folder = repositoryWith({ 'mmoda.yaml': 'filename_pattern: "("', 'a.ipynb': mmoda() })
    expect(await runCli(folder, ['init'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('mmoda.yaml cannot be read')
    })
    expect(existsSync(join(folder, 'gallery.yml'))).toBe(false)
  })

  test('that would publish nothing get no entry, and are not run', async () => {
    const { manifest, steps, stdout } = await init({
      'a.ipynb': mmoda('', 'sky = ImageDataProduct(x)', 'image = sky'),
      'b.ipynb': notebook([cell('plt.plot(x)')])
    })
    expect(manifest).not.toMatch(/\b[ab]\.ipynb/)
    expect(steps.filter(({ run }) => run)).toEqual([])
    expect(stdout).toMatch(/pickles.*write_fits_file.*a.ipynb[^]*give no PNG.*b.ipynb/)
  })

  test('are active only if they declare their outputs, and their parameters give a title', async () => {
    const [parameters, code] = ['src_name = "Crab"', 'fetch(src_name)']
    const stored = cell('plot()', [picture(png())], [], { id: 'stored' })
    const { products } = await init({
      'a.ipynb': notebook([{ cell_type: 'markdown', source: '# Imports' }, ...mmoda(parameters, code).cells]),
      'b.ipynb': mmoda('n = 1'),
      'c.ipynb': notebook([stored, ...mmoda(parameters, code, 'data = "a.fits"').cells]),
      'd.ipynb': notebook([cell(parameters, [], ['parameters']), cell(`${code}; plt.savefig("d.png")`)])
    })
    expect(products.map(({ name, draft, product_title }) => [name, draft, product_title])).toEqual([
      ['a', undefined, 'a: ${summary}'],
      ['b', true, 'b'],
      ['c', undefined, 'c: ${summary}'],
      ['c/stored', true, 'c: ${summary}'],
      ['d.png', true, 'd: ${summary}']
    ])
  })

  test('have each of their outputs appear', async () => {
    const { products, manifest } = await init({
      'spectrum.ipynb': mmoda(
        '',
        'plot = PictureProduct.from_file(a)\nfit = ODAAstropyTable(t)\nif a:\n  sky = ImageDataProduct(x)\nelse:\n  sky = None',
        [
          'plot = plot',
          'spectrum_png = f"{name}.png"',
          'fit',
          'points = (\n  make()  # http://odahub.io/ontology#ODAAstropyTable\n)',
          'events = "events.fits.gz"  # oda:POSIXPath',
          'page = "plot.html"',
          'image = sky',
          'curve = make()  # oda:LightCurve ; oda:label "oda:ODAPictureProduct"',
          'bare = Table(rows)  # oda:ODAAstropyTable',
          'rows = "rows.csv"',
          'sed = name + ".pdf"',
          'index = 2.1'
        ].join('\n')
      )
    })
    expect(products).toMatchObject([
      { gallery_image_scrap: 'plot', html_image_scrap: 'page', fits_file_scrap: ['fit', 'points', 'events'] },
      { gallery_image_scrap: 'spectrum_png', draft: true }
    ])
    expect(manifest).toMatch(
      /image.write_fits_file[^]*curve.write_fits_file[^]*bare can go[^]*rows names a file[^]*sed is in a format[^]*\{scraps.index\}/
    )
  })

  test('give the parameters that can be trusted', async () => {
    const common = 'src_name = "Crab"\nRA = 83.6\nDEC = 22.0\nT1 = "2017-03-06"\nT2 = "2017-06-06"'
    const taking = (...keys) => Object.fromEntries(keys.map(key => [key, `\${parameters.${key}}`]))
    const band = unit => ({ e1_kev: `\${parameters.Emin} ${unit}`, e2_kev: `\${parameters.Emax} ${unit}` })
    const cases = [
      [common, 'f(RA, DEC, T1, T2)', taking('src_name', 'RA', 'DEC', 'T1', 'T2')],
      [common, 'query(f"{RA} {DEC}", T1="2020", T2=a.T2) # T1, T2', taking('src_name', 'RA', 'DEC')],
      [common, 'resolve(src_name)\nT1, T2 = times_of(data)\nf(T1, T2)', taking('src_name')],
      [common, '!fetch --from "$T1" --to {T2}', taking('T1', 'T2')],
      [common, 'f(src_name, RA, DEC, T1)\nsrc_name = "Vela"\nRA = 135.5', {}],
      [
        'source_name = "Crab"\nra = 83.6\nDec = 22',
        'f(ra, Dec)',
        { src_name: '${parameters.source_name}', RA: '${parameters.ra}', DEC: '${parameters.Dec}' }
      ],
      ['src_name = ""\nRA = 0\nDEC = 0.\nT1 = "now"\nT2 = "2020-01-01"', 'f(src_name, RA, DEC, T1, T2)', {}],
      ['E0 = 1 # oda:Energy_keV\nEmin = .5 # oda:Energy_TeV\nEmax = 20 # oda:Energy_TeV', 'f(Emin, Emax)', band('TeV')],
      ['Emin = 1 # oda:Float; oda:unit unit:GeV\nEmax = 2 # oda:Float, oda:GeV', 'f(Emin, Emax)', band('GeV')],
      [
        'E1_keV = 28\nE2_keV = 50',
        'f(E1_keV, E2_keV)',
        { e1_kev: '${parameters.E1_keV} keV', e2_kev: '${parameters.E2_keV} keV' }
      ],
      [
        'Emin = 1 # oda:Float\nEmax = 2\nEfit_min = 1 # oda:Energy_TeV\nEfit_max = 2 # oda:Energy_TeV',
        'f(Emin, Emax)',
        {}
      ],
      ['Emin = 1 # oda:Energy_TeV\nEmax = 2 # oda:Energy_TeV', '', {}],
      ['E1_keV = 1 # oda:Energy; oda:unit unit:erg\nE2_keV = 2', 'f(E1_keV, E2_keV)', {}],
      ['tstart = 50000. # oda:TimeIntervalSeconds\ntstop = 60000. # oda:TimeIntervalSeconds', 'f(tstart, tstop)', {}],
      ['T1 = 58000 # oda:StartTimeMJD\nT2 = 58001 # oda:Float; oda:label "End"', 'f(T1, T2)', taking('T1', 'T2')],
      ['RA = 5.575 # oda:Angle; oda:unit unit:hour\nDEC = 22', 'f(RA, DEC)', {}],
      ['RA = 5.575 # oda:PointOfInterestRA; oda:unit "hour"\nDEC = 22', 'f(RA, DEC)', {}],
      ['RA = 83.6 # oda:AngleDegrees\nDEC = 22 # oda:Angle; oda:unit unit:deg', 'f(RA, DEC)', taking('RA', 'DEC')],
      ...[
        'for T1, T2 in gtis:\n  f(T1, T2)\nf(T1, T2)',
        'for gti in gtis:\n  (T1, T2) = gti\n  f(T1, T2)',
        'def f(T1, T2=None):\n  return T2 - T1',
        'def f(T1, T2): return T2 - T1',
        'a = [T2 - T1 for T1, T2 in gtis]\nb = lambda T1, T2: T2 - T1',
        'with a as T1, b as T2:\n  f(T1, T2)'
      ].map(code => [common, code, {}]),
      ...[
        'def f(T1, T2):\n  return T2 - T1\nf(T1, T2)',
        'def f(T1=T1, stop=T2):\n  pass',
        'def f():\n  T1, T2 = g()\ndef h():\n  return T2 - T1',
        'for T1, T2 in split(T1, T2):\n  pass',
        'if a: T1 = b\nc = [T2 for T2 in d]\ne[T1] = T2',
        'T1, T2 = Time(T1), Time(T2)'
      ].map(code => [common, code, taking('T1', 'T2')])
    ]
    const { products, manifest } = await init(
      Object.fromEntries(cases.map(([parameters, code], n) => [`${n + 10}.ipynb`, mmoda(parameters, code)]))
    )
    const taken = products.map(entry =>
      Object.fromEntries(Object.entries(entry).filter(([, value]) => String(value).includes('${parameters')))
    )
    expect(taken).toEqual(cases.map(([, , keys]) => keys))
    expect(manifest).toContain('since tstart is annotated with TimeIntervalSeconds.')
    expect(manifest).toContain('# No T1 or T2 is taken from the parameters, since the notebook never uses T1.')
  })
})

describe('the workflow', () => {
  const conda = 'dependencies: [python=3.11, gammapy]'

  test.each([
    [
      { 'requirements.txt': '', 'environment.yml': 'name: base\n# dependencies:' },
      undefined,
      /oda-api -r requirements.txt$/
    ],
    [{ 'environment.yml': conda }, 'environment.yml', /oda-api$/],
    [
      { 'tool/environment.yml': conda, 'tool/requirements.txt': '' },
      'tool/environment.yml',
      /-r tool\/requirements.txt$/
    ]
  ])('installs from %j', async (files, environmentFile, command) => {
    const { steps, workflow, stdout } = await init({ 'tool/a.ipynb': mmoda(), ...files })
    const shell = environmentFile && 'bash -el {0}'
    expect([steps[1].with['environment-file'], steps[2].shell, steps[3].shell]).toEqual([environmentFile, shell, shell])
    expect([steps[2].run, await workflowErrors(workflow)]).toEqual([expect.stringMatching(command), []])
    expect(stdout.includes('conda env create')).toBe(environmentFile !== undefined)
  })

  test.each([
    [{ '.gitattributes': '*.fits filter=lfs diff=lfs -text' }, true],
    [{ 'data/.gitattributes': '* text=auto\n*.fits filter=lfs' }, true],
    [{ '.gitattributes': '# *.fits filter=lfs' }, undefined]
  ])('fetches from Git LFS as %j asks', async (files, lfs) => {
    expect((await init(files)).steps[0].with).toEqual({ 'persist-credentials': false, lfs })
  })

  test('gives notebooks no token, and shows where one would go', async () => {
    const { steps, workflow } = await init({ 'a.ipynb': mmoda('token = ""') })
    expect(JSON.stringify(steps.slice(0, -1))).not.toContain('secrets')
    expect(workflow).toMatch(/A pull request .* read that token[^]*--inp-token="\$ODA_TOKEN"/)
    expect(load(workflow.replace(/# (env:| {2}ODA_TOKEN)/g, '$1')).jobs.gallery.steps.at(-2)).toEqual({
      run: 'nbrun a.ipynb\n',
      env: { ODA_TOKEN: '${{ secrets.ODA_DATA_TOKEN }}' }
    })
  })
})

describe('FITS files', () => {
  const catalogue = fitsFile(table({ NAME: [1], RA: [83.6], DEC: [22] }))
  const arf = fitsFile(table({ ENERG_LO: [1], SPECRESP: [1] }))
  const rmf = fitsFile(response())

  test('share a pattern, and give a workflow that names the action and runs nothing', async () => {
    const files = { 'data/a.fits': fitsFile(lightCurve()), 'data/b.fits': fitsFile(skyImage()), 'tests/c.fits': fits() }
    const { products, stdout, steps, workflow } = await init(files, ['--action', 'astro/publish'])
    expect([products, await workflowErrors(workflow)]).toEqual([[{ from_fits: 'data/*.fits' }], []])
    expect(steps.map(({ uses }) => uses)).toEqual(['actions/checkout@v7', 'astro/publish@v1'])
    expect(stdout).not.toContain('OWNER')
  })

  test('get their responses and catalogues, unless there is doubt', async () => {
    const [pha, sky] = [fitsFile(spectrum()), fitsFile(skyImage())]
    const { products, stdout } = await init({
      'named/a.pha': fitsFile(spectrum({ RESPFILE: '../caldb/m.rmf', ANCRFILE: '/home/x/b.arf', BACKFILE: 'bg.pha' })),
      ...{ 'named/a.arf': arf, 'named/b.arf': arf, 'named/bg.pha': pha, 'caldb/m.rmf.gz': rmf },
      ...{
        'alike/crab_spec.fits': pha,
        'alike/vela_spec.fits': pha,
        'alike/crab_arf.fits': arf,
        'alike/matrix.fits': rmf
      },
      ...{ 'other/a.fits': pha, 'other/a_rmf.fits': fitsFile(response({ INSTRUME: 'JMX1' })) },
      ...{ 'sky/isgri_mosaic.fits': sky, 'sky/jemx_mosaic.fits': sky, 'sky/isgri_catalog.fits': catalogue },
      ...{ 'two/a.fits': sky, 'two/b.fits': sky, 'two/catalog.fits': catalogue }
    })
    expect(Object.fromEntries(products.map(entry => [entry.from_fits, entry.fits_file_path]))).toStrictEqual({
      'alike/crab_spec.fits': ['alike/matrix.fits', 'alike/crab_arf.fits'],
      'alike/vela_spec.fits': ['alike/matrix.fits'],
      'named/a.pha': ['caldb/m.rmf.gz', 'named/b.arf', 'named/bg.pha'],
      'other/a.fits': undefined,
      'sky/isgri_mosaic.fits': ['sky/isgri_catalog.fits'],
      'sky/jemx_mosaic.fits': undefined,
      'two/a.fits': undefined,
      'two/b.fits': undefined
    })
    expect(stdout).toMatch(/responses or catalogues.*: named\/a.arf and 2 more/)
  })

  test('that have an error, no picture or no title are drafts, and the rest publish as they are', async () => {
    const { folder, products: entries } = await init({
      'bare.fits': fixture('init/img-suffix/sky.img'),
      'index.fits': fitsFile(table({ OBS_ID: [1] })),
      'healpix.fits': fitsFile(skyImage({ PIXTYPE: 'HEALPIX' })),
      'good.fits': fitsFile(lightCurve({ OBJECT: 'Vela X-1' })),
      'nameless.fits': fitsFile(lightCurve({ OBJECT: undefined })),
      'short.fits': fitsFile(skyImage()).subarray(0, 4000)
    })
    expect(entries.map(({ draft }) => draft)).toEqual([true, undefined, true, true, true, true])
    const gallery = await startGallery()
    const { statuses, products } = await runProject(folder, gallery)
    expect([statuses, gallery.product(products[0].id)]).toMatchObject([
      ['created'],
      { title: 'Vela X-1, ISGRI light curve, 20–40 keV, 2021-01-29', sources: [{ title: 'Vela X-1' }] }
    ])
  })

  test('are drafts beside notebooks', async () => {
    const { products } = await init({ 'a.ipynb': mmoda(), 'in/sky.fits': fitsFile(skyImage()) })
    expect(products.at(-1)).toEqual({ from_fits: 'in/*.fits', draft: true })
  })
})

test('init says what it passed over, and why', async () => {
  const { stdout } = await init({
    '.gitignore': 'data/\n.venv/',
    'data/a.fits': fits(),
    'data/a.ipynb': mmoda(),
    'data/notes.txt': '',
    '.venv/site-packages/b.fits': fits(),
    '.old/c.fits': fits(),
    'out/d.ipynb': mmoda(),
    'tests/e.fits': fits()
  })
  expect(stdout.match(/^(Found|Left out).*/gm)).toEqual([
    'Found 1 notebook and 0 FITS files.',
    'Left out as ignored by git: data/a.ipynb and 1 more.',
    'Left out as notebooks under out/ or executed/, where executed copies go: out/d.ipynb.',
    'Left out as files in a hidden folder: .old/c.fits.',
    'Left out as test files: tests/e.fits.'
  ])
})

test("the terminal and GitLab's pipeline ask for the same variables", async () => {
  const folder = repositoryWith({ 'a.ipynb': mmoda() })
  const { stdout } = await runCli(folder, ['init', '--ci', 'gitlab'])
  const header = readFileSync(join(folder, '.gitlab-ci.yml'), 'utf8').replaceAll('\n# ', ' ')
  expect(header).toContain(/Protect the tags.*masked, protected.*/.exec(stdout)[0])
  expect(stdout).not.toContain('docs/')
})

test('init overwrites nothing', async () => {
  const folder = folderWith({ 'gallery.yaml': 'mine', [WORKFLOW]: 'mine' })
  expect((await runCli(folder, ['init'])).stdout).toMatch(/Kept gallery.yaml[^]*Kept .github/)
  expect([existsSync(join(folder, 'gallery.yml')), readFileSync(join(folder, WORKFLOW), 'utf8')]).toEqual([
    false,
    'mine'
  ])
})

test('below the top of a repository, each folder gets a manifest with a namespace, and a workflow', async () => {
  const draw = notebook([cell('plt.savefig("a.png")')])
  const curve = mark => fitsFile(lightCurve({ OBS_ID: mark }))
  const folder = repositoryWith({
    'requirements.txt': 'astropy',
    'papers/a/out/lc.fits': curve('a'),
    'papers/b/out/lc.fits': curve('b'),
    'papers/c/draw.ipynb': draw
  })
  const printed = []
  for (const name of 'abc') printed.push((await runCli(join(folder, 'papers', name), ['init'])).stdout)
  const ids = []
  for (const name of 'ab') {
    const { stdout, stderr } = await runCli(folder, ['plan', '--offline', '--json', `papers/${name}/gallery.yml`])
    expect(stderr).not.toMatch(/error|warning/)
    ids.push(JSON.parse(stdout)[0].product_id)
  }
  expect(ids).toEqual(['a', 'b'].map(name => sha256(`astro/survey/papers/${name}\nout/lc.fits`).slice(0, 16)))

  const workflow = readFileSync(join(folder, '.github/workflows/gallery-papers-c.yml'), 'utf8')
  expect(await workflowErrors(workflow)).toEqual([])
  expect(load(workflow).jobs.gallery.steps.slice(2)).toMatchObject([
    { run: expect.stringContaining('-r requirements.txt') },
    { run: expect.stringContaining('papermill draw.ipynb executed/draw.ipynb'), 'working-directory': 'papers/c' },
    { with: { manifest: 'papers/c/gallery.yml' } }
  ])
  expect([printed[2], existsSync(join(folder, 'gallery.yml'))]).toEqual([
    expect.stringContaining('-r ../../requirements.txt'),
    false
  ])
})

test('the ._ files of macOS are ignored, and links that cannot be followed are explained', async () => {
  const folder = repositoryWith({ 'out/lc.fits': fitsFile(lightCurve()), 'out/._lc.fits': 'x', '._a.ipynb': 'x' })
  const outside = folderWith({ 'b.fits': fits() })
  const links = { data: outside, 'b.fits': join(outside, 'b.fits'), 'c.fits': 'gone', 'd.fits': '.git/annex/objects/d' }
  for (const [link, target] of Object.entries(links)) symlinkSync(target, join(folder, link))
  const { stdout } = await runCli(folder, ['init'])
  expect(stdout).toContain('Found 0 notebooks and 1 FITS file.')
  expect(stdout.match(/^Left out.*/gm)).toEqual([
    expect.stringMatching(/links that lead out of the repository.*: b.fits and 1 more\.$/),
    'Left out as broken links: c.fits.',
    expect.stringMatching(/git annex unlock.*: d.fits\.$/)
  ])
  expect(load(readFileSync(join(folder, 'gallery.yml'), 'utf8')).products).toEqual([{ from_fits: 'out/*.fits' }])
})

test('init prints one screen, however much it finds', async () => {
  const files = Array.from({ length: 40 }, (_, n) => [
    [`run/${n}.ipynb`, mmoda('', '', 'picture = "a.png"\nsed = "a.pdf"\nindex = 2')],
    [`empty/${n}.ipynb`, notebook([])],
    [`figures/${n}.pdf`, '%PDF']
  ])
  const { stdout } = await init(Object.fromEntries(files.flat()))
  expect(stdout.split('\n').length).toBeLessThanOrEqual(25)
  expect(stdout).toMatch(/PDF.* and 39 more[^]*run the 40 notebooks[^]*40 drafts, and 0 active/)
})

test('init says when git ignores the workflow, and its command adds it', async () => {
  const { stdout, folder } = await init({ '.gitignore': 'workflows' })
  git(folder, .../Run: git (.*)/.exec(stdout)[1].split(' '))
  expect(git(folder, 'ls-files')).toContain(WORKFLOW)
  expect((await init({ '.gitignore': '*.html' })).stdout).not.toContain('git ignores')
})

test('no name with ${{ or a control character reaches the workflow', async () => {
  const { cells } = mmoda()
  const { workflow, stdout, folder } = await init({
    '${{ secrets.ODA_TOKEN }}.ipynb': mmoda(),
    'a\nb.ipynb': mmoda(),
    'c\u001b/d.ipynb': mmoda(),
    '${{ x }}/requirements.txt': '',
    'kernel.ipynb': notebook(cells, { kernelspec: { name: '${{ secrets.ODA_TOKEN }}' } })
  })
  expect(load(workflow).jobs.gallery.steps.at(-2).run).toBe('nbrun kernel.ipynb\n')
  expect(stdout).toMatch(/control character.* and 2 more/)
  expect(await runCli(join(folder, '${{ x }}'), ['init'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Rename it')
  })
})

test('a notebook that cannot be read is left out with the cause, and UTF-16 is read', async () => {
  const text = JSON.stringify(notebook([{ cell_type: 'markdown', source: '# Güdel' }, cell('a()', [picture(png())])]))
  const { stdout, products } = await init({
    'latin.ipynb': Buffer.from(text, 'latin1'),
    'wide.ipynb': Buffer.from(`\ufeff${text}`, 'utf16le')
  })
  expect(stdout).toMatch(/not UTF-8.*: latin.ipynb/)
  expect(products).toMatchObject([{ product_title: 'Güdel', notebook: 'wide.ipynb' }])
})
