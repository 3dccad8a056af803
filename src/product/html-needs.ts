import { Parser } from 'htmlparser2'
import { InputError } from '../common/problems.js'
import { quote } from '../common/text.js'
import { PLOT_ADVICE } from '../notebook/plot-advice.js'

/** The attribute through which each tag loads something into the page. */
const URL_ATTRIBUTES: Partial<Record<string, string>> = {
  ...Object.fromEntries(['script', 'img', 'iframe', 'embed', 'video', 'audio', 'source'].map(tag => [tag, 'src'])),
  link: 'href',
  object: 'data'
}

/** The gallery's own libraries, such as JS9, and its folder of stored files. */
const ON_THE_GALLERY = /(^|\/)(libraries|sites\/default\/files)\/|^\/mmoda\//
const ON_THIS_MACHINE =
  /^(file:|[a-z]:[\\/]|(https?:)?\/\/(localhost|127\.0\.0\.1)\b|\/(home|Users|tmp|content|files|static|nbextensions)\/)/i
const NOT_RELATIVE = /^([a-z][a-z\d+.-]*:|\/|#|$)/i

/** For each library, `used` matches a script that calls it, and `loaded` matches a page that loads or embeds it. */
const LIBRARIES = [
  { name: 'bokeh', used: /\bBokeh\.embed\./, loaded: /bokeh[\w.-]*\.js|BEGIN bokeh/i, advice: PLOT_ADVICE.bokeh },
  {
    name: 'plotly',
    used: /\bPlotly\.(newPlot|react|plot)\(/,
    loaded: /plotly[\w.@/-]*\.js|plotly\.js v\d/i,
    advice: PLOT_ADVICE.plotly
  },
  {
    name: "Jupyter's require.js",
    used: /^\s*require(js)?(\.config)?\(\s*[[{]/m,
    // Altair's pages test whether require.js is available, and work without it.
    loaded: /require[\w.@/-]*\.js|RequireJS|typeof (define|require)/,
    advice: PLOT_ADVICE.other
  }
]

interface Page {
  /** The URLs of everything that the page's tags load. */
  addresses: string[]
  scripts: string
  hasBokehRoot: boolean
}

/**
 * Throws if the HTML depends on something that is not published with it.
 * Returns whether the HTML depends on the gallery, in which case it cannot be shown anywhere else.
 */
export function checkHtmlNeeds(html: string, label: string): { needsGallery: boolean } {
  const { addresses, scripts, hasBokehRoot } = parse(html)
  const local = addresses.find(
    each => ON_THIS_MACHINE.test(each) || !(NOT_RELATIVE.test(each) || ON_THE_GALLERY.test(each))
  )
  if (local) {
    const advice = local.startsWith('iframe_figures/')
      ? PLOT_ADVICE.plotly
      : 'Put its content into the page, or add it to fits_file_path ' +
        'and load it from /mmoda/gallery/sites/default/files/.'
    throw new InputError(`${label} loads ${quote(local)}, which is not on the gallery. ${advice}`)
  }
  if (hasBokehRoot && !scripts.includes('Bokeh') && addresses.length === 0) {
    throw new InputError(`${label} is only the empty frame of a bokeh plot. ${PLOT_ADVICE.bokeh}`)
  }
  const available = `${addresses.join(' ')} ${scripts}`
  const missing = LIBRARIES.find(({ used, loaded }) => used.test(scripts) && !loaded.test(available))
  if (missing) throw new InputError(`${label} uses ${missing.name}, but does not load it. ${missing.advice}`)
  const loadsByPath = addresses.some(each => /^[./]+\w/.test(each) && !each.startsWith('//'))
  return { needsGallery: loadsByPath || html.includes('sites/default/files/') }
}

function parse(html: string): Page {
  const page: Page = { addresses: [], scripts: '', hasBokehRoot: false }
  let isInScript = false
  new Parser({
    onopentag(tag, attributes) {
      isInScript = tag === 'script'
      page.hasBokehRoot ||= 'data-root-id' in attributes
      const isIgnored = (tag === 'link' && attributes.rel !== 'stylesheet') || 'srcdoc' in attributes
      const address = attributes[URL_ATTRIBUTES[tag] ?? '']?.trim()
      if (address && !isIgnored && !address.startsWith('data:')) page.addresses.push(address)
    },
    ontext(text) {
      if (isInScript) page.scripts += text
    },
    onclosetag() {
      if (isInScript) page.scripts += '\n'
      isInScript = false
    }
  }).end(html)
  return page
}
