import type { Step } from '../plan/step.js'
import { type Location, Problems } from '../problems.js'

/** Collects the ways in which a reply differs from what was sent. The gallery answers 200 even when it drops something. */
export class Verification {
  readonly problems = new Problems()
  /** The form fields that the gallery did not take. They stay out of the receipt, so the next run tries them again. */
  readonly dropped: string[] = []

  constructor(private readonly step: Step) {}

  /** @param fields the form fields that it concerns */
  warn(message: string, ...fields: string[]): void {
    this.problems.warning(message, this.placeOf(fields))
    this.dropped.push(...fields)
  }

  fail(message: string, ...fields: string[]): void {
    this.problems.error(message, this.placeOf(fields))
    this.dropped.push(...fields)
  }

  placeOf(fields: string[]): Location {
    return fields.flatMap(field => this.step.places[field.toLowerCase()] ?? [])[0] ?? this.step.at
  }
}
