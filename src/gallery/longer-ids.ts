import type { Row } from './replies.js'

const ID_CHARACTERS = [...'0123456789-_.abcdefghijklmnopqrstuvwxyz']

/**
 * Drops the rows of products whose ids merely contain `id`, such as crab-10 for crab-1.
 *
 * The gallery's filter may return such products too, and its rows do not show ids. They can be recognised because they
 * are also returned by a query for `id` with one more character at its start or end. Trying every character takes many
 * look-ups, so the search stops once no more than `enough` rows are left.
 */
export async function withoutLongerIds(
  id: string,
  rows: Row[],
  enough: number,
  list: (id: string) => Promise<Row[]>
): Promise<Row[]> {
  if (rows.length <= enough) return rows
  const notReturnedFor = async (otherId: string, candidates: Row[]): Promise<Row[]> => {
    const returned = new Set((await list(otherId)).map(({ nid }) => nid))
    return candidates.filter(({ nid }) => !returned.has(nid))
  }
  const isFilterExact = id.length > 1 && (await notReturnedFor(id.slice(0, -1), rows)).length === rows.length
  if (isFilterExact) return rows

  let left = rows
  for (const longer of [...ID_CHARACTERS.map(end => id + end), ...ID_CHARACTERS.map(start => start + id)]) {
    left = await notReturnedFor(longer, left)
    if (left.length <= enough) break
  }
  return left
}
