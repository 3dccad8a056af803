import type { Problems } from '../common/problems.js'
import type { Period } from '../gallery/form.js'
import type { AnyEntry } from '../manifest/entry.js'

/** Reads and checks the period. T1 and T2 must come together: the dispatcher silently drops one without the other. */
export function readPeriod({ values, where, fits }: AnyEntry, problems: Problems): Period {
  const { T1, T2, observation_time_format: format } = values
  if (Boolean(where.T1) !== Boolean(where.T2)) {
    const [given, missing] = where.T1 ? ['T1', 'T2'] : ['T2', 'T1']
    problems.error(
      `${given} is set without ${missing}, and the gallery would drop it. Give both.`,
      where.T1 ?? where.T2
    )
  }
  if (T1 && T2 && T1.utc > T2.utc) problems.error(`T1 (${T1.utc}) is after T2 (${T2.utc}). Are they swapped?`, where.T1)
  if (T1 && T1.utc === T2?.utc) {
    problems.warning(`T1 and T2 are both ${T1.utc}. For a whole day, end it at 23:59:59.`, where.T2)
  }
  for (const key of ['T1', 'T2'] as const) {
    const written = values[key]?.format
    if (format && written && written !== format && !fits?.filled[key]) {
      problems.error(
        `${key} is written as ${written}, but observation_time_format is ${format}. Make them agree.`,
        where[key]
      )
    }
  }
  return { start: T1?.utc, end: T2?.utc, obsids: values.obsid ?? [] }
}

/** The gallery matches observations on their exact times. */
export function periodKey({ start, end }: Omit<Period, 'obsids'>): string {
  return `${start} to ${end}`
}

export function describePeriod({ start, end }: Period, observation?: string): string | undefined {
  const range = start && end && `${start} to ${end}`
  return observation && range ? `${observation} (${range})` : (observation ?? range)
}
