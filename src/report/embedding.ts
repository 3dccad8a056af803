import { MiB } from '../common/limits.js'
import { messageOf } from '../common/problems.js'
import { pictureFormat } from '../product/pictures.js'
import { readWhole } from '../workspace/content.js'
import { tryOrUndefined } from '../workspace/disk.js'
import type { ReportFile } from './report.js'
import { thumbnail } from './thumbnail.js'

/**
 * These limits keep the page easy for a browser to open. `all` is the total for embedded files, of which up to
 * `pictures` is reserved for the pictures to review. `each` is the limit for one file.
 */
const PAGE_BYTES = { all: 96 * MiB, pictures: 72 * MiB, each: 16 * MiB }

export type PageFile = Pick<ReportFile, 'name' | 'content' | 'needsGallery' | 'draw'>

/** The bytes to embed in the page and, for a picture, its original size. Or a sentence that says why it is left out. */
export type Embedded = { bytes: Buffer; isReduced: boolean; pixels?: string } | { whyNot: string }

/**
 * Divides the page's size budget among the files. Every picture to review gets a share, and is scaled down if it is
 * larger than its share. Other files, and pictures that cannot be scaled down, are embedded at full size until the
 * remaining budget runs out.
 */
export class Embedder {
  private readonly toReview: ReadonlySet<PageFile>
  private readonly share: number
  private remaining: number

  constructor(picturesToReview: PageFile[]) {
    const sizes = picturesToReview.map(({ content }) => content.size)
    this.toReview = new Set(picturesToReview)
    this.share = Math.min(PAGE_BYTES.each, largestShare(sizes, PAGE_BYTES.pictures))
    this.remaining = sizes.reduce((rest, size) => rest - Math.min(size, this.share), PAGE_BYTES.all)
  }

  embed(file: PageFile): Embedded {
    const { name, content, needsGallery, draw } = file
    if (draw) return { whyNot: `${name} was not drawn.` }
    if (needsGallery) {
      return {
        whyNot: `${name} loads the gallery's own libraries or files, such as JS9, so it shows only on the gallery.`
      }
    }
    const share = this.toReview.has(file) ? this.share : 0
    const excess = Math.max(0, content.size - share)
    try {
      const original = share > 0 ? readWhole(content) : undefined
      const pixels = original && tryOrUndefined(() => pictureFormat(name)?.size(original).join(' × '))
      const reduced = original && excess > 0 ? thumbnail(original, share) : undefined
      if (reduced) return { bytes: reduced, isReduced: true, pixels }
      if (content.size > PAGE_BYTES.each || excess > this.remaining) {
        this.remaining += Math.min(share, content.size)
        return { whyNot: `${name} is not shown, to keep this page small.` }
      }
      this.remaining -= excess
      return { bytes: original ?? readWhole(content), isReduced: false, pixels }
    } catch (error) {
      return { whyNot: messageOf(error) }
    }
  }
}

/**
 * The highest limit per file that keeps the total within `room`. The space that small files do not use goes to the
 * larger files.
 */
function largestShare(sizes: number[], room: number): number {
  for (const [index, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(room / (sizes.length - index))
    if (size > share) return share
    room -= size
  }
  return Infinity
}
