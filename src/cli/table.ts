import { shorten } from '../text.js'

const WIDEST_CELL = 70

/** Aligned columns, headed by the rows' keys. A column that no row fills is left out. */
export function renderTable(rows: Record<string, string | undefined>[]): string {
  const heads = Object.keys(rows[0] ?? {}).filter(head => rows.some(row => row[head]))
  const lines = [heads, ...rows.map(row => heads.map(head => (row[head] ?? '').replace(/\s+/g, ' ')))]
  const widths = heads.map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, Math.min(cells[column]?.length ?? 0, WIDEST_CELL)), 0)
  )
  // The last column is never cut, so that a link stays whole.
  const fit = (cell: string, column: number): string =>
    column === heads.length - 1 ? cell : shorten(cell, WIDEST_CELL).padEnd(widths[column] ?? 0)
  return lines.map(cells => cells.map(fit).join('  ')).join('\n')
}
