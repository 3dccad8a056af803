import type { JsonObject } from '../common/json.js'
import { InputError } from '../common/problems.js'
import { displaysOf, joinLines } from './cell.js'
import type { Notebook } from './notebook.js'
import { PLOT_ADVICE } from './plot-advice.js'

const [HTML, SCRIPT] = ['text/html', 'application/javascript']
const BOKEH_LOAD = 'application/vnd.bokehjs_load.v0+json'
const BOKEH_PLOT = 'application/vnd.bokehjs_exec.v0+json'

/** Outputs that only Jupyter can draw. */
const NEEDS_JUPYTER = [
  { type: /plotly/, what: 'a plotly figure', advice: PLOT_ADVICE.plotly },
  { type: /holoviews_exec/, what: 'a HoloViews plot', advice: PLOT_ADVICE.holoviews },
  { type: /jupyter\.widget-view|vnd\.vega/, what: 'a widget or chart', advice: PLOT_ADVICE.other }
]

/** The distinct HTML outputs that show something. Outputs that only load or configure a library are left out. */
export function visibleHtml(displays: JsonObject[]): string[] {
  return [...new Set(textsOf(displays, HTML))].filter(html => !isSetupOnly(html))
}

export function showsInteractivePlot(displays: JsonObject[]): boolean {
  return findJupyterOnly(displays) !== undefined
}

/**
 * Joins a cell's HTML, and the scripts that draw into it, into one page that works outside the notebook. Undefined
 * unless there is exactly one HTML output, or exactly one that shows something.
 */
export function joinHtml(displays: JsonObject[], notebook: Notebook, subject: string): string | undefined {
  const all = [...new Set(textsOf(displays, HTML))]
  const [html, another] = all.length === 1 ? all : visibleHtml(displays)
  const jupyterOnly = findJupyterOnly(displays)
  // HoloViews gives HTML too, but that is an empty frame.
  if (jupyterOnly && (html === undefined || jupyterOnly.advice === PLOT_ADVICE.holoviews)) {
    throw new InputError(`${subject} shows ${jupyterOnly.what} that only Jupyter can draw. ${jupyterOnly.advice}`)
  }
  if (html === undefined || another !== undefined) return undefined

  const isBokeh = displays.some(display => BOKEH_PLOT in display)
  const ids = [...html.matchAll(/\sid=["']([^"']{4,})["']/g)].map(([, id = '']) => id)
  const drawing = displays.filter(display => !(BOKEH_LOAD in display))
  const scripts = textsOf(drawing, SCRIPT).filter(code => isBokeh || ids.some(id => code.includes(id)))
  if (!isBokeh && scripts.some(code => /\b(Jupyter|IPython)\.|(?<![.\w])element\.|google\.colab/.test(code))) {
    throw new InputError(`${subject} is drawn by a script that needs Jupyter around it. ${PLOT_ADVICE.other}`)
  }
  const setUp = all.filter(each => each !== html && !isBokeh)
  const inline = scripts.map(code => `<script>${code.replace(/<(?=\/script|!--)/gi, '\\u003c')}</script>`)
  return [...(isBokeh ? bokehLibrary(notebook, subject) : []), ...setUp, html, ...inline].join('\n')
}

/**
 * The script tags that load bokeh. The whole notebook is searched, because output_notebook() loads the library in a
 * separate cell.
 */
function bokehLibrary({ cells }: Notebook, subject: string): string[] {
  const loading = cells.flatMap(displaysOf).filter(display => BOKEH_LOAD in display)
  const loader = textsOf(loading, SCRIPT).at(-1) ?? ''
  const addresses = new Set(loader.match(/https:\/\/cdn\.bokeh\.org\/[\w./-]+\.js/g))
  if (addresses.size > 0) return [...addresses].map(address => `<script src="${address}"></script>`)
  throw new InputError(`${subject} shows a bokeh plot whose library is not loaded from the web. ${PLOT_ADVICE.bokeh}`)
}

function findJupyterOnly(displays: JsonObject[]): (typeof NEEDS_JUPYTER)[number] | undefined {
  const types = displays.flatMap(Object.keys)
  return NEEDS_JUPYTER.find(({ type }) => types.some(each => type.test(each)))
}

function isSetupOnly(html: string): boolean {
  return (
    html.includes('Loading BokehJS') || html.replace(/<(script|style)\b[^]*?<\/\1>|<link\b[^>]*>/gi, '').trim() === ''
  )
}

function textsOf(displays: JsonObject[], mediaType: string): string[] {
  return displays.flatMap(display => (mediaType in display ? joinLines(display[mediaType]) : []))
}
