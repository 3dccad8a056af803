import { shorten } from '../common/text.js'

const WIDEST_CELL = 70

type Cell = string | undefined

/** A table with aligned columns, and the rows' keys as headers. A column that is empty in every row is left out. */
export function renderTable(rows: Record<string, Cell>[]): string {
  const heads = Object.keys(rows[0] ?? {}).filter(head => rows.some(row => row[head]))
  return alignColumns([heads, ...rows.map(row => heads.map(head => row[head]))]).join('\n')
}

/** One line for each row. The last column is never truncated, so that links still work. */
export function alignColumns(rows: Cell[][]): string[] {
  const lines = rows.map(cells => cells.map((cell = '') => cell.replace(/\s+/g, ' ')))
  const widths = (lines[0] ?? []).map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, Math.min(cells[column]?.length ?? 0, WIDEST_CELL)), 0)
  )
  const fit = (cell: string, column: number): string => {
    const width = widths[column] ?? 0
    return column === widths.length - 1 || width === 0 ? cell : shorten(cell, WIDEST_CELL).padEnd(width + 2)
  }
  return lines.map(cells => cells.map(fit).join('').trimEnd())
}
