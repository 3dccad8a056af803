import { shorten } from '../common/text.js'

const WIDEST_CELL = 70

/** One line for each row. The last column is never truncated, so that links still work. */
export function alignColumns(rows: (string | undefined)[][]): string[] {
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
