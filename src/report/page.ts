import { escapeHtml } from './escape.js'

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --dim: light-dark(#59636e, #9198a1); --good: light-dark(#116329, #3fb950);
  --bad: light-dark(#b91c28, #f85149); --warn: light-dark(#855800, #d29922); --info: light-dark(#085cc0, #4493f8) }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: .25rem } h2 { font-size: 1.15rem; margin-top: 2rem }
a { color: var(--info) } small, dt, .dim { color: var(--dim) } summary { cursor: pointer }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1rem; margin: 0; align-content: start }
dd { margin: 0; white-space: pre-wrap }
img { max-width: 100%; background: #fff; border-radius: 4px }
iframe { width: 100%; height: 660px; border: 1px solid var(--line); border-radius: 4px; background: #fff; box-sizing: border-box }
.card { border: 1px solid var(--line); border-radius: 8px; margin: .5rem 0; padding: .5rem 1rem }
.card > * + * { margin: .75rem 0 }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); gap: 1.5rem }
.tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: 0 1rem }`

/** A page that needs no script and no other file. `body` is HTML. */
export function page(title: string, body: string): string {
  return `${pageStart(title)}${body}\n${PAGE_END}`
}

export const PAGE_END = '</html>\n'

export function pageStart(title: string, extraStyle = ''): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${escapeHtml(title)}</title>
<style>${STYLE}${extraStyle}</style>
<h1>${escapeHtml(title)}</h1>
`
}

/** Names are text and values are HTML. Rows without a value are left out. */
export function definitions(rows: [string, string | undefined][]): string {
  return `<dl>${rows.map(([name, value]) => (value ? `<dt>${escapeHtml(name)}</dt><dd>${value}</dd>` : '')).join('')}</dl>`
}

/** Interactive plots need scripts. Without allow-same-origin, those scripts cannot reach the surrounding page. */
export function sandboxedFrame(html: string): string {
  return `<iframe title="HTML image" sandbox="allow-scripts" loading="lazy" srcdoc="${escapeHtml(html)}"></iframe>`
}
