import { type Location, Problems } from '../common/problems.js'
import { quote } from '../common/text.js'
import { canUpdateSource, sourceForm } from '../gallery/form.js'
import type { Resolution } from '../gallery/replies.js'
import { NO_RECORD } from '../receipt/difference.js'
import type { Recorded } from '../receipt/receipt.js'
import { namesOf, type Search, withSpaces } from './find-source.js'
import type { SourceStep } from './step.js'

/** A name for which a product wants a source to be saved. */
export interface WantedSource extends Search {
  name: string
  /** Set if it is to be filled in from the resolver. */
  resolution?: Resolution
  at: Location
  /** An earlier run created it, and failed before it was filled in. */
  unfinished?: { title: string; record: Recorded }
}

/** The sources that a run creates. Names that mean the same source share one. */
export class NewSources {
  readonly steps: SourceStep[] = []
  private readonly byName = new Map<string, SourceStep>()

  constructor(wanted: WantedSource[]) {
    // The first name for a source becomes its title. One that resolves comes first, since it brings the other names.
    const rank = ({ name, resolution }: WantedSource): number => (resolution ? 0 : name.includes('_') ? 2 : 1)
    for (const source of wanted.toSorted((a, b) => rank(a) - rank(b))) {
      const step = this.find(source) ?? this.add(source)
      for (const name of namesOf(source)) if (!this.byName.has(name)) this.byName.set(name, step)
    }
  }

  find(source: Pick<WantedSource, 'name' | 'aliases'>): SourceStep | undefined {
    return namesOf(source).flatMap(name => this.byName.get(name) ?? [])[0]
  }

  private add({ name, resolution, caveat, at, unfinished }: WantedSource): SourceStep {
    // The dispatcher resolves the title as it is, and the resolver does not know names with underscores.
    const title = unfinished?.title ?? (resolution ? withSpaces(name) : name)
    const problems = new Problems()
    if (caveat) problems.warning(caveat, at)
    if (resolution && !canUpdateSource(title)) {
      problems.warning(
        `The dispatcher cannot fill in a source with a / in its title. Give ${quote(title)} its position on the gallery.`,
        at
      )
    }
    const values = { resolve: resolution !== undefined }
    const step: SourceStep = {
      action: 'save-source',
      kind: 'source',
      id: title,
      name: title,
      form: sourceForm(title, values),
      values,
      files: [],
      difference: NO_RECORD,
      needs: [],
      at,
      places: {},
      previous: unfinished?.record,
      status: unfinished ? 'would-update' : 'would-create',
      details: {},
      problems,
      exists: unfinished !== undefined,
      isListed: false,
      resolution
    }
    this.steps.push(step)
    return step
  }
}
