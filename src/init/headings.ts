import { Parser } from 'htmlparser2'
import { marked } from 'marked'
import type { Cell } from '../notebook/cell.js'

/** A formula, which Jupyter sets aside before it reads the Markdown. */
const FORMULA = /(?<!\\)\$(?=\S)([^$\n]*[^$\s\\])\$/g
const LATEX_MARKUP = /\\(rm|mathrm|text)\b|[\\{}]/g

/** For each cell, the nearest heading above it. It is plain text, since the gallery shows no Markdown, HTML or LaTeX. */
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
  const plainFormula = (_: string, formula: string): string =>
    formula.replace(LATEX_MARKUP, '').replace(/[*_<]/g, character => `&#${character.charCodeAt(0)};`)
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
  }).end(marked.parse(markdown.replace(FORMULA, plainFormula), { async: false, gfm: false }))
  return headings.map(text => text.replace(/\s+/g, ' ').trim()).findLast(Boolean)
}
