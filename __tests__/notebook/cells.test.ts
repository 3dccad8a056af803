import { describe, expect, test } from 'vitest'
import { readWhole } from '../../src/workspace/content.js'
import { oneProduct, pageOf, runProject } from '../support/gallery.js'
import { cell, html, notebook, picture, planNotebook, shown } from '../support/notebooks.js'
import { png, sha256 } from '../support/project.js'

const drawing = (mark, source = 'draw()', tags = [], more = {}) => cell(source, [picture(png(mark))], tags, more)

describe('choosing a cell', () => {
  const [commented, withId, tagged] = [
    drawing('comment', 'a()\n  # gallery: x'),
    drawing('id', '', [], { id: 'x' }),
    drawing('tag', '', ['x'])
  ]

  test.each([
    ['x', [commented, withId, tagged], 'tag'],
    ['x', [commented, withId], 'id'],
    ['x', [drawing('other'), drawing('colab', '', [], { metadata: { id: 'x' } })], 'colab'],
    ['x', [drawing('other'), drawing('executed', '', [], { id: 'y', metadata: { id: 'x' } })], 'executed'],
    ['x', [drawing('other', '# gallery: xy'), commented], 'comment'],
    ['auto', [cell('a()', [html('<p>a</p>')]), drawing('only'), drawing('only')], 'only'],
    ['auto', [drawing('other'), drawing('tag', '', ['auto'])], 'tag'],
    [2, [drawing('first'), cell('', [], ['injected-parameters']), drawing('second')], 'second'],
    [2, [drawing('tag', '', ['2']), drawing('second')], 'tag'],
    ['1[2]', [cell('', [picture(png('a')), picture(png('b'))])], 'b'],
    ['x[1]', [drawing('other', '', ['x']), drawing('tag', '', ['x[1]'])], 'tag']
  ])('%#: %s', async (choice, cells, mark) => {
    expect((await planNotebook({ gallery_image_cell: choice }, cells)).files).toMatchObject([
      { sha256: sha256(png(mark)) }
    ])
  })

  test.each([
    [[drawing('a'), drawing('b', 'second()')], /more than one picture: in cell 1 .*cell 2 .*second.*# gallery: plot/],
    [[cell('a()')], /shows no picture/]
  ])('%#: auto never guesses', async (cells, message) => {
    expect((await planNotebook({ gallery_image_cell: 'auto' }, cells)).errors).toEqual([expect.stringMatching(message)])
  })

  test.each(['1', '1[3]', '1[0]'])('%s is an error for a cell with two pictures', async choice => {
    const { errors } = await planNotebook({ gallery_image_cell: choice }, [
      cell('', [picture(png('a')), picture(png('b'))])
    ])
    expect(errors).toEqual([expect.stringContaining('shows 2 pictures. Choose one by its number, as in 1[2].')])
  })

  test('a committed notebook without outputs still needs executed_notebook', async () => {
    const keys = { executed_notebook: null, notebook: 'run.ipynb', gallery_image_cell: 1 }
    expect((await planNotebook(keys, [cell('draw()')])).errors).toEqual([
      expect.stringContaining('Add executed_notebook')
    ])
  })
})

describe('interactive plots', () => {
  const BOKEH = 'https://cdn.bokeh.org/bokeh/release/bokeh-3.1.1.min.js'
  const script = (code, type = undefined) => shown({ 'application/javascript': code, ...(type && { [type]: '' }) })
  const loader = cell('output_notebook()', [
    html('<span>Loading BokehJS ...</span>'),
    script(`js_urls = ["${BOKEH}"]`, 'application/vnd.bokehjs_load.v0+json')
  ])
  const FRAME = '<div id="aa11" data-root-id="p1"></div>'
  const bokehPlot = [
    html(FRAME),
    script('root.Bokeh.embed.embed_items_notebook("</script>")', 'application/vnd.bokehjs_exec.v0+json')
  ]
  const PLOTLY = '<div id="plot"></div><script>Plotly.newPlot("plot", [])</script>'
  const plan = (outputs, before = []) => planNotebook({ html_image_cell: 'auto' }, [...before, cell('show()', outputs)])
  const pageFrom = async (...args) => readWhole((await plan(...args)).files[0].content).toString()

  test("bokeh's frame is joined with its library and its script", async () => {
    expect((await pageFrom(bokehPlot, [loader])).split('\n')).toEqual([
      `<script src="${BOKEH}"></script>`,
      FRAME,
      '<script>root.Bokeh.embed.embed_items_notebook("\\u003c/script>")</script>'
    ])
  })

  test('HTML is joined with its set-up and the scripts that draw into it, but not with others', async () => {
    const library = '<script src="https://cdn.plot.ly/plotly-3.0.min.js"></script>'
    expect(await pageFrom([html(library), html(PLOTLY), script('draw("plot")'), script('Jupyter.save()')])).toBe(
      `${library}\n${PLOTLY}\n<script>draw("plot")</script>`
    )
  })

  test.each([
    ['bokeh without its library', bokehPlot, 'HTML(file_html(p, CDN))'],
    ["bokeh's frame alone", [html(FRAME)], 'only the empty frame'],
    ["plotly's default", [shown({ 'application/vnd.plotly.v1+json': {} })], 'fig.to_html(include_plotlyjs="cdn"'],
    ['plotly without its library', [html(PLOTLY)], 'uses plotly, but does not load it'],
    ["plotly's iframe", [html('<iframe src="iframe_figures/figure_5.html"></iframe>')], 'fig.to_html('],
    ['require.js', [html('<p></p><script>\nrequire(["d3"], draw)</script>')], 'require.js, but does not load it'],
    [
      'a script for Jupyter',
      [html('<div id="plot"></div>'), script('element.append("plot")')],
      'needs Jupyter around it'
    ],
    ['a widget', [shown({ 'application/vnd.jupyter.widget-view+json': {} })], 'only Jupyter can draw'],
    ['HoloViews', [shown({ 'text/html': FRAME, 'application/vnd.holoviews_exec.v0+json': '' })], 'hv.save('],
    ['two tables', [html('<p>a</p>'), html('<p>b</p>')], 'has 2 outputs']
  ])('%s is refused, with a way forward', async (_, outputs, message) => {
    expect((await plan(outputs)).errors).toEqual([expect.stringContaining(message)])
  })
})

describe('HTML from a file', () => {
  const plan = text => runProject({ 'gallery.yml': oneProduct('html_image_path: a.html'), 'a.html': text })

  test.each([
    '<img src="plot.png">',
    '<script src=../js/a.js></script>',
    '<link rel="stylesheet" href="/home/me/a.css">',
    '<iframe src="http://localhost:8050/">'
  ])('may not load a local file: %s', async text =>
    expect((await plan(text)).errors).toEqual([expect.stringContaining('which is not on the gallery')])
  )

  test.each([
    '<img src="data:image/png;base64,AA=="><img src="//e.org/a.png"><a href="other.html">a</a><link rel="icon" href="a.ico">',
    '<p></p><script>if (typeof define === "function") {\nrequire(["vega"], draw)\n} else load()</script>',
    '<!-- <img src="old.png"> --><script>a = \'<img src="x.png">\'</script>'
  ])('may hold %s', async text => {
    const { errors, report } = await plan(text)
    expect([errors, pageOf(report)]).toEqual([[], expect.stringContaining('<iframe')])
  })

  test("may load the gallery's JS9, and the preview says that it shows only there", async () => {
    const { errors, report } = await plan('<script src="../libraries/js9/js9.min.js"></script>')
    expect([errors, pageOf(report)]).toEqual([[], expect.stringContaining('shows only on the gallery')])
  })
})

describe('a notebook that its runner counts as a success', () => {
  const raised = (ename, evalue) => [{ output_type: 'error', ename, evalue }]
  const exit = code =>
    cell('sys.exit()', raised('SystemExit', code), [], {
      metadata: { papermill: { exception: true, status: 'failed' } }
    })
  const pending = cell('later()', [], [], { execution_count: null, metadata: { papermill: { status: 'pending' } } })

  test.each([
    ['sys.exit(0)', [exit('0'), pending], 0],
    ['sys.exit()', [exit('')], 0],
    ['but not sys.exit(1)', [exit('1')], 1],
    ['but not an error before the exit', [cell('a()', raised('E', '')), exit('0')], 1]
  ])('%s', async (_, cells, errors) => {
    expect((await planNotebook({}, cells, { papermill: { exception: true } })).errors).toHaveLength(errors)
  })

  test('an error that is tagged as meant', async () => {
    expect((await planNotebook({}, [cell('1/0', raised('E', ''), ['raises-exception'])])).errors).toEqual([])
  })
})

test('nbformat 3 is named as the cause', async () => {
  const { errors } = await planNotebook({}, [], {}, { 'run.ipynb': { nbformat: 3, worksheets: [] } })
  expect(errors).toEqual([expect.stringContaining('old nbformat 3')])
})

test.each([
  ['the same code', ['a = 1', 'draw(a)'], []],
  ['a cell that has changed since', ['a = 2', 'draw(a)'], [expect.stringContaining('Run the notebook again')]],
  ['other code altogether', ['run("other.ipynb")'], []]
])('an executed copy of a linked notebook with %s', async (_, sources, warnings) => {
  const result = await runProject({
    'gallery.yml': { products: { name: 'p', notebook: 'a.ipynb', executed_notebook: 'out.ipynb' } },
    'a.ipynb': notebook(sources.map(source => cell(source))),
    'out.ipynb': notebook([cell('a = 1\n'), cell('a = 3', [], ['injected-parameters']), cell('draw(a)')])
  })
  expect([result.errors, result.warnings]).toEqual([[], warnings])
})
