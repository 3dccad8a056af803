import { MiB } from '../common/limits.js'
import { messageOf } from '../common/problems.js'
import { readWhole } from '../workspace/content.js'
import type { ReportFile } from './report.js'
import { thumbnail } from './thumbnail.js'

/**
 * The limits keep the page easy for a browser to open. Of `all`, up to `pictures` is kept for the pictures to review.
 */
const PAGE_BYTES = { all: 96 * MiB, pictures: 72 * MiB, each: 16 * MiB }

export type PageFile = Pick<ReportFile, 'name' | 'content' | 'needsGallery'>

/** A file as the page holds it, or a sentence on why it does not. */
type Embedded = { bytes: Buffer; isReduced: boolean } | { whyNot: string }

/**
 * Shares out the room on the page. Every picture to review has a share, and is reduced if it needs more.
 * Other files, and pictures that cannot be reduced, are taken whole while the rest of the room lasts.
 */
export class Embedder {
  private readonly toReview: ReadonlySet<PageFile>
  private readonly share: number
  private rest: number

  constructor(picturesToReview: PageFile[]) {
    const sizes = picturesToReview.map(({ content }) => content.size)
    this.toReview = new Set(picturesToReview)
    this.share = Math.min(PAGE_BYTES.each, largestShare(sizes, PAGE_BYTES.pictures))
    this.rest = sizes.reduce((rest, size) => rest - Math.min(size, this.share), PAGE_BYTES.all)
  }

  embed(file: PageFile): Embedded {
    const { name, content, needsGallery } = file
    if (needsGallery) {
      return {
        whyNot: `${name} loads the gallery's own libraries or files, such as JS9, so it shows only on the gallery.`
      }
    }
    const share = this.toReview.has(file) ? this.share : 0
    const excess = Math.max(0, content.size - share)
    try {
      const reduced = share > 0 && excess > 0 ? thumbnail(readWhole(content), share) : undefined
      if (reduced) return { bytes: reduced, isReduced: true }
      if (content.size > PAGE_BYTES.each || excess > this.rest) {
        this.rest += Math.min(share, content.size)
        return { whyNot: `${name} is not shown, to keep this page small.` }
      }
      this.rest -= excess
      return { bytes: readWhole(content), isReduced: false }
    } catch (error) {
      return { whyNot: messageOf(error) }
    }
  }
}

/** The highest cap on each size that keeps their sum within `room`. What the small ones leave goes to the others. */
function largestShare(sizes: number[], room: number): number {
  for (const [index, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(room / (sizes.length - index))
    if (size > share) return share
    room -= size
  }
  return Infinity
}
