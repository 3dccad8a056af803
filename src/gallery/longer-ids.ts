import type { Row } from './replies.js'

const ID_CHARACTERS = [...'0123456789-_.abcdefghijklmnopqrstuvwxyz']

/**
 * Drops the rows of products whose ids merely contain `id`, such as crab-10 for crab-1.
 *
 * The gallery's filter may list those too, and its rows do not show ids. But such a row is also listed when the right
 * character is added to `id`, which gives it away. That takes many look-ups, so this stops once `enough` rows are left.
 */
export async function withoutLongerIds(
  id: string,
  rows: Row[],
  enough: number,
  list: (id: string) => Promise<Row[]>
): Promise<Row[]> {
  if (rows.length <= enough) return rows
  const notListedFor = async (otherId: string, candidates: Row[]): Promise<Row[]> => {
    const listed = new Set((await list(otherId)).map(({ nid }) => nid))
    return candidates.filter(({ nid }) => !listed.has(nid))
  }
  const isFilterExact = id.length > 1 && (await notListedFor(id.slice(0, -1), rows)).length === rows.length
  if (isFilterExact) return rows

  let left = rows
  for (const longer of [...ID_CHARACTERS.map(end => id + end), ...ID_CHARACTERS.map(start => start + id)]) {
    left = await notListedFor(longer, left)
    if (left.length <= enough) break
  }
  return left
}
