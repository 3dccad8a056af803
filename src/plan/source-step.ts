import { sourceForm, type SourceValues } from '../gallery/form.js'
import type { SourceStep } from './step.js'

type Common = Pick<SourceStep, 'action' | 'kind' | 'id' | 'name' | 'form' | 'values' | 'files' | 'keptGroups' | 'needs'>

/** What the step of a source has, whether the manifest lists it or a product asks for it. */
export function sourceStepBase(title: string, values: SourceValues): Common {
  const form = sourceForm(title, values)
  return {
    action: 'save-source',
    kind: 'source',
    id: title,
    name: title,
    form,
    values,
    files: [],
    keptGroups: [],
    needs: []
  }
}
