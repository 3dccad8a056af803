import { posix } from 'node:path'
import type { ProductEntry } from '../manifest/entry.js'
import { findFits } from '../manifest/from-fits.js'
import { InputError, type Location, type Problems } from '../problems.js'
import { listSome } from '../text.js'
import type { DiskFile } from '../workspace/content.js'
import type { Workspace } from '../workspace/workspace.js'

/** A picture that is to be drawn from a FITS file. */
export interface Drawing {
  file: DiskFile
  /** The HDU's number or name, if the manifest chooses one. */
  selector?: string
  title: string
  key: string
  at: Location
}

export function drawingOf(entry: ProductEntry, workspace: Workspace, problems: Problems): Drawing | undefined {
  const { values, where, fits } = entry
  const [written, at] = [values.gallery_image_fits, where.gallery_image_fits]
  if (written && at) {
    const find = (): Drawing => {
      const matches = findFits(written, at, workspace)
      const [match] = matches
      if (match && matches.length === 1) {
        return { ...match, title: titleOf(entry, match.file), key: 'gallery_image_fits', at }
      }
      throw new InputError(
        `a product has one picture, but this names ${listSome(
          matches.map(({ file }) => file.label),
          5
        )}.`
      )
    }
    return problems.attempt(find, at, 'gallery_image_fits')
  }
  if (!fits?.isDrawn) return undefined
  return { file: fits.file, selector: fits.selector, title: titleOf(entry, fits.file), key: 'from_fits', at: fits.at }
}

function titleOf({ values }: ProductEntry, file: DiskFile): string {
  const { product_title, src_name = [], instrument, e1_kev, e2_kev } = values
  const band = e1_kev && e2_kev && `${Number(e1_kev)}–${Number(e2_kev)} keV`
  const parts = [...src_name.slice(0, 3), instrument?.toUpperCase(), band].filter(Boolean)
  return product_title ?? (parts.join(', ') || posix.basename(file.label))
}
