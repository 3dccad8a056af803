import { Parser } from 'htmlparser2'
import { marked } from 'marked'
import type { Cell } from '../notebook/cell.js'
import { tryOrUndefined } from '../workspace/disk.js'

/** A formula, which Jupyter sets aside before it reads the Markdown. */
const FORMULA = /\$[^$\n]+\$/g
/** A line this long is no heading, but it may be an embedded picture that is too much for the Markdown parser. */
const LONG_LINE = /^.{1000}.*/gm

/** For each cell, the nearest heading above it. It is plain text, since the gallery shows no Markdown or HTML. */
export function headingsAbove(cells: Cell[]): Map<Cell, string | undefined> {
  let heading: string | undefined
  return new Map(
    cells.map(cell => {
      if (cell.isMarkdown) heading = lastHeadingIn(cell.source) ?? heading
      return [cell, heading]
    })
  )
}

function lastHeadingIn(markdown: string): string | undefined {
  const asWritten = (formula: string): string =>
    formula.replace(/[\\*_<]/g, character => `&#${character.charCodeAt(0)};`)
  const source = markdown.replace(LONG_LINE, '').replace(FORMULA, asWritten)
  const headings: string[] = []
  let isInHeading = false
  new Parser({
    onopentag(tag) {
      if (!/^h[1-6]$/.test(tag)) return
      headings.push('')
      isInHeading = true
    },
    ontext(text) {
      if (isInHeading) headings[headings.length - 1] += text
    },
    onclosetag(tag) {
      if (/^h[1-6]$/.test(tag)) isInHeading = false
    }
  }).end(tryOrUndefined(() => marked.parse(source, { async: false, gfm: false })) ?? '')
  return headings.map(text => text.replace(/\s+/g, ' ').trim()).findLast(Boolean)
}
