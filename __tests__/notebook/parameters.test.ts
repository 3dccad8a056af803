import { describe, expect, test } from 'vitest'
import { TOKEN } from '../support/gallery.js'
import { cell, planNotebook, scrap } from '../support/notebooks.js'

const plan = (code, keys, parameters = {}) =>
  planNotebook(keys, [cell(code, [], ['parameters'])], { papermill: { parameters } })

describe('a default', () => {
  test.each([
    ['x = 83.6  # http://odahub.io/ontology#PointOfInterestRA', '83.6'],
    ['x: float = 28.  # a = 1', '28.0'],
    [
      'x: dict[str, int] = {"a": 1, \'b\': [1_000, -0x10, 1e-5, (True, None,)],}',
      '{"a": 1, "b": [1000, -16, 1e-05, [true, null]]}'
    ],
    ['x = "a # b" \'\\tc\\u03b7\\d\' r"\\n"', '"a # b\\tcη\\\\d\\\\n"'],
    ['x = """two\nlines"""', '"two\\nlines"'],
    ['x = (\n  1,  # one\n  2\n)', '[1, 2]'],
    ['x = \\\n  (- 2)', '-2'],
    ['import os; x = 1; print(x)', '1'],
    ['x = 1\nx = 2\nif x > 1:\n    print(x, sep="")', '2'],
    ['(x) if False else 0\nx = ()', '[]']
  ])('%j', async (code, json) => {
    expect((await plan(code, { additional_information: '${parameters}' })).form.additional_information).toBe(
      `{"x": ${json}}`
    )
  })

  test('of several names at once, and a passed one wins', async () => {
    const keys = { additional_information: '${parameters.a} ${parameters.b} ${parameters.c} ${parameters.d}' }
    expect((await plan('a, b = 1, 2\nc = d = 3', keys, { d: 4 })).form.additional_information).toBe('1 2 3 4')
  })

  test.each([
    ...[
      '2 * 14',
      'f"{a}"',
      'b"a"',
      'float("nan")',
      '1j',
      '{1, 2}',
      '[a for a in "b"]',
      '1 if a else 2',
      '"a" % b',
      '"\\N{DASH}"',
      '"a".upper()',
      '(1) + (2)'
    ].map(value => `x = ${value}`),
    ...[
      'x += 1',
      'if a: x = 2',
      'if a:\n    x = 2',
      'if a: b = 1; x = 2',
      'for x in a: pass',
      'x, y = f()',
      'del x',
      'y = (x := 2)',
      '%time x = 2'
    ].map(change => `x = 1\n${change}`),
    'x = [1]\nx.append(2)',
    'x = {"a": 1}\nx["a"] = 2',
    'if a:\n    x = 2'
  ])('that takes running Python is an error: %j', async code => {
    expect((await plan(code, { additional_information: '${parameters.x}' })).errors).toEqual([
      expect.stringContaining('cannot be known without running Python')
    ])
  })

  test("is not taken from another language's notebook", async () => {
    const cells = [cell('x = 1', [], ['parameters'])]
    const { errors } = await planNotebook({ RA: '${parameters.x}' }, cells, { kernelspec: { language: 'R' } })
    expect(errors).toEqual([expect.stringContaining('has no ${parameters.x}')])
  })

  test('gives the id that the same passed value gives', async () => {
    expect((await plan('e1_kev = 28.', { id_params: { e1_kev: '${parameters.e1_kev}' } })).id).toBe('7e882aa2ed239660')
  })

  test('does not enter an id that is made from all the parameters', async () => {
    const idWith = async code => (await plan(code, { id_params: '${parameters}' }, { a: 1 })).id
    expect(await idWith('b = 2')).toBe(await idWith(''))
  })
})

test('${parameters} is JSON in a text and in a further field', async () => {
  const keys = { additional_information: 'with ${parameters}', fields: { inputs: '${parameters}' } }
  const json = '{"a": 1.0, "src": "Crab"}'
  expect((await plan('a = 1.\nb = f()', keys, { src: 'Crab' })).form).toMatchObject({
    additional_information: `with ${json}`,
    inputs: json
  })
})

describe('a token among the parameters', () => {
  test.each(['${parameters}', 'with ${parameters}'])('is left out of the text %s, with a notice', async text => {
    const { errors, notices, form } = await plan(
      'a = 1\ntoken = ""',
      { additional_information: text },
      { token: TOKEN }
    )
    expect([errors, notices]).toEqual([[], [expect.stringContaining('leaves out "token"')]])
    expect(form.additional_information).toBe(text.replace('${parameters}', '{"a": 1}'))
  })

  test.each([
    [{ id_params: '${parameters}' }, 'holds an access token'],
    [{ name: 'with ${parameters}' }, 'holds an access token'],
    [{ additional_information: '${parameters.token}' }, 'holds an access token'],
    [{ fields: '${parameters}' }, 'expected names with values']
  ])('is an error in %j', async (keys, message) => {
    expect((await plan('token = ""', keys, { token: TOKEN })).errors).toEqual([expect.stringContaining(message)])
  })
})

describe('${parameters.src}', () => {
  const [declared, injected] = [
    cell('src = "Crab"', [], ['parameters']),
    cell('src = "Vela"', [], ['injected-parameters'])
  ]
  const other = cell('n = 1', [], ['parameters'])
  const warningsOf = async (cells, parameters) =>
    (await planNotebook({ additional_information: '${parameters.src}' }, cells, { papermill: { parameters } })).warnings

  test.each([
    ['is set again', [declared, cell('src = "Vela"')], {}, /cell 2 .* then sets it to "Vela"/],
    ['is set again among others', [declared, cell('f(src)\nn, src = 1, "Vela"')], {}, /cell 2 /],
    ['is overwritten by a second parameters cell', [other, injected, declared], { src: 'Vela' }, /cell 2 .* to "Crab"/],
    [
      'is unknown',
      [other, injected, cell('f(src=1, x=a.src) # src')],
      { src: 'Vela' },
      /neither declares nor reads it.* are: n/
    ]
  ])('gets a warning if it %s', async (_, cells, parameters, message) => {
    expect(await warningsOf(cells, parameters)).toEqual([expect.stringMatching(message)])
  })

  test.each([
    ['was passed', [declared, injected], { src: 'Vela' }],
    ['is set before the parameters cell', [cell('src = "Vela"'), declared], {}],
    ['is converted', [declared, cell('src = src.strip()')], {}],
    ['is set again in a branch or a function', [declared, cell('if a:\n  src = "b"\ndef f():\n  src = "c"')], {}],
    ['is set to the same number', [cell('src = 28', [], ['parameters']), cell('src = 28.0')], {}],
    ['is read without being declared', [injected, cell('print(f"of {src!r}")')], { src: 'Vela' }]
  ])('gets none if it %s', async (_, cells, parameters) => {
    expect(await warningsOf(cells, parameters)).toEqual([])
  })
})

test.each([
  [{ 'iopub.status.busy': 't', 'iopub.execute_input': 't' }, [expect.stringMatching(/cell 2 .* its kernel died/)]],
  [{ 'iopub.status.busy': 't', 'shell.execute_reply': 't' }, []]
])('a last cell with the messages %j, which papermill calls completed', async (execution, errors) => {
  const last = cell('fit()', [], [], { metadata: { execution, papermill: { status: 'completed', exception: false } } })
  expect((await planNotebook({}, [cell('a = 1'), last])).errors).toEqual(errors)
})

test.each([
  ['a ${scraps.fit.err}', scrap('fit', { err: 'nan' }), 'not a finite number'],
  ['${scraps.n}', scrap('n', '-inf', 'json'), 'not a finite number'],
  ['${scraps.t}', scrap('t', 'UEFSMQ==', 'pandas'), 'pandas encoder, which is not read']
])('%j is an error that names the cause', async (text, output, message) => {
  const { errors } = await planNotebook({ additional_information: text }, [cell('', [output])])
  expect(errors).toEqual([expect.stringContaining(message)])
})
