import type { Resolution } from '../gallery/form.js'
import type { ProductEntry } from '../manifest/entry.js'
import { type ProblemList, Problems } from '../problems.js'
import { quote } from '../text.js'
import type { Lookups } from './lookups.js'

export interface Source {
  name: string
  resolution?: Resolution
  /** Its node on the gallery. Null when the post will create it, undefined when that is not known. */
  nid?: string | null
}

export interface Sources {
  /** Those that will reach the gallery. */
  kept: Source[]
  /** The resolver has answered for each. */
  validated: boolean
  /** What apply_fields_source_resolution puts in place of RA and DEC. */
  position?: { RA: string; DEC: string }
  problems: ProblemList
}

export async function checkSources({ values, where }: ProductEntry, lookups: Lookups): Promise<Sources> {
  const problems = new Problems()
  const found = await Promise.all(
    (values.src_name ?? []).map(async name => {
      const spaced = name.replaceAll('_', ' ')
      const resolving = values.validate_source ? lookups.resolve(spaced) : undefined
      const [resolution, nid] = await Promise.all([resolving, lookups.findSource(name)])
      // The gallery does not read underscores as spaces, and would get a second copy of the source.
      const spacedNid = resolution && nid === null && (await lookups.findSource(spaced))
      return spacedNid ? { name: spaced, resolution, nid: spacedNid } : { name, resolution, nid }
    })
  )
  const kept = found.flatMap(({ name, resolution, nid }): Source[] => {
    const leaveOut = (why: string, flag: string): [] => {
      problems.warning(
        `The source ${quote(name)} ${why}, and is left out. Check its spelling, or set ${flag}: true.`,
        where.src_name
      )
      return []
    }
    if (resolution === null && !values.force_insert_not_valid_new_source) {
      return leaveOut('does not resolve', 'force_insert_not_valid_new_source')
    }
    if (nid === null && !values.insert_new_source) return leaveOut('is not on the gallery', 'insert_new_source')
    return [{ name, resolution: resolution ?? undefined, nid }]
  })

  const { ra, dec } = (found.length === 1 && values.apply_fields_source_resolution && found[0]?.resolution) || {}
  return {
    kept,
    problems,
    validated: found.every(({ resolution }) => resolution !== undefined),
    position: ra === undefined || dec === undefined ? undefined : { RA: String(ra), DEC: String(dec) }
  }
}
