import { type Location, Problems } from '../common/problems.js'
import type { Step } from '../plan/step.js'

export const CHECK_ON_GALLERY = 'Check it on the gallery.'

/** Collects the differences between a reply and what was sent. The gallery answers 200 even if it drops something. */
export class Verification {
  readonly problems = new Problems()
  /** The form fields that the gallery did not take. They stay out of the receipt, so the next run tries them again. */
  readonly dropped: string[] = []

  constructor(private readonly step: Step) {}

  /** @param fields the form fields that the gallery did not take */
  warn(message: string, ...fields: string[]): void {
    this.problems.warning(message, this.placeOf(fields))
    this.dropped.push(...fields)
  }

  fail(message: string, ...fields: string[]): void {
    this.problems.error(message, this.placeOf(fields))
    this.dropped.push(...fields)
  }

  /** Compares a plain field's value in the reply with the one sent, which is empty if the field was cleared. */
  compare(field: string, sent: string, held: unknown = ''): void {
    const shown = JSON.stringify(held).slice(0, 120)
    if (sent === '') {
      if (held !== '') this.fail(`The gallery did not clear ${field}, and holds ${shown}. Remove it there.`, field)
    } else if (held === '') this.warn(`The gallery dropped the field ${field}. ${CHECK_ON_GALLERY}`, field)
    else if (!isSameValue(sent, held)) {
      this.warn(`The gallery dropped the value of ${field}, and holds ${shown}. ${CHECK_ON_GALLERY}`, field)
    }
  }

  placeOf(fields: string[]): Location {
    return fields.flatMap(field => this.step.places[field.toLowerCase()] ?? [])[0] ?? this.step.at
  }
}

/** Drupal may keep a number in single precision, and may change line ends. */
function isSameValue(sent: string, held: unknown): boolean {
  if (typeof held === 'boolean') return held === !/^(0|false)$/i.test(sent)
  const [a, b] = [Number(sent), Number(held)]
  if (Number.isFinite(a) && Number.isFinite(b)) return Math.abs(a - b) <= 1e-5 * Math.max(1, Math.abs(a))
  return typeof held === 'string' && held.replace(/\s+/g, ' ').trim() === sent.replace(/\s+/g, ' ').trim()
}
