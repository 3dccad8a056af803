// Gets the pictures that only the preview page needs.

import pLimit from 'p-limit'
import { MiB } from '../common/limits.js'
import { fetchPublicFile } from '../gallery/public-files.js'
import { keepGenerated } from '../workspace/generated.js'
import type { Report, ReportFile, ReportItem } from './report.js'
import { hasNoChanges } from './summary.js'

/** Which products have their pictures on the page. The others are linked on the gallery. */
export type PicturesShown = 'all' | 'changed'

/** The published pictures are optional, so a preview must not wait long for them. */
const LIMITS = { atOnce: 4, eachBytes: 16 * MiB, allBytes: 128 * MiB, eachMs: 10_000, allMs: 30_000 }

export function showsFilesOf(item: ReportItem, shown: PicturesShown): boolean {
  return shown === 'all' || !hasNoChanges(item)
}

/** Draws the pictures that the page shows, and that planning skipped because the gallery already has them. */
export async function withSkippedPictures(report: Report, shown: PicturesShown): Promise<Report> {
  const drawn = async (file: ReportFile): Promise<ReportFile> => {
    // Drawing fails only if the run was stopped or the file has changed. The card then says that it has no picture.
    const picture = await file.draw?.().catch(() => undefined)
    return picture ? { ...file, content: picture.content, draw: undefined } : file
  }
  const drawFor = async (item: ReportItem): Promise<ReportItem> =>
    showsFilesOf(item, shown) ? { ...item, files: await Promise.all(item.files.map(drawn)) } : item
  return { ...report, items: await pLimit(LIMITS.atOnce).map(report.items, drawFor) }
}

/**
 * Downloads the published pictures that this run replaces, and adds them to the report. A picture that cannot be
 * downloaded within the limits is left out.
 */
export async function withPublishedPictures(report: Report, stop: AbortSignal): Promise<Report> {
  const deadline = Date.now() + LIMITS.allMs
  let bytesLeft = LIMITS.allBytes
  const fetchFor = async (item: ReportItem): Promise<ReportItem> => {
    const { replacedPicture: picture } = item
    if (!picture?.url) return item
    const { url, size, sha256, name } = picture
    const timeLeft = Math.min(LIMITS.eachMs, deadline - Date.now())
    if (timeLeft <= 0 || !(size <= Math.min(LIMITS.eachBytes, bytesLeft))) return item
    bytesLeft -= size
    const bytes = await fetchPublicFile({ url, size, sha256 }, timeLeft, stop)
    if (!bytes) return item
    return { ...item, replacedPicture: { ...picture, file: { name, content: keepGenerated(name, bytes) } } }
  }
  return { ...report, items: await pLimit(LIMITS.atOnce).map(report.items, fetchFor) }
}
