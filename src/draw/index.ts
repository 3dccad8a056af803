// This folder loads a renderer and a font, so import it only when there is something to draw.

import pLimit from 'p-limit'
import type { FitsFile, FitsSource } from '../fits/data.js'
import { reduce } from '../reduce/index.js'
import { toPng } from './figure.js'
import { paintImage } from './image.js'
import { plot } from './plot.js'
import { Renderer } from './renderer.js'

interface DrawOptions {
  title: string
  /** The product's other FITS files, which may include a spectrum's response or an image's catalogue. */
  others?: FitsFile[]
  /** It is called with the reason when one of the other files cannot be used. */
  warn?: (message: string) => void
}

/** Drawing is CPU-bound on a single thread, so drawing several pictures at once would only use more memory. */
const oneAtATime = pLimit(1)

/**
 * Draws an HDU as a PNG, or throws an InputError that says why it cannot. Errors and warnings lack a subject, because
 * the caller puts the file's name before them.
 */
export function draw(source: FitsSource, { title, others = [], warn = () => undefined }: DrawOptions): Promise<Buffer> {
  return oneAtATime(async () => {
    source.stop?.throwIfAborted()
    const numbers = await reduce(source, others, warn)
    const renderer = await Renderer.load()
    return toPng(renderer, 'points' in numbers ? plot(numbers) : paintImage(numbers), title)
  })
}
