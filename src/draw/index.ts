// This folder loads a renderer and a font, so import it only when there is something to draw.

import pLimit from 'p-limit'
import type { FitsSource } from '../fits/data.js'
import { headerOf } from '../fits/hdu.js'
import { kindOf } from '../fits/kind.js'
import { InputError } from '../problems.js'
import { type Figure, toPng } from './figure.js'
import { drawImage } from './image.js'
import { readLightCurve } from './lightcurve.js'
import { plot } from './plot.js'
import { Renderer } from './renderer.js'
import { readSpectrum } from './spectrum.js'

export type { FitsSource }

export interface DrawOptions {
  title: string
  /** The product's other FITS files, among which a spectrum's response may be. */
  responses: FitsSource[]
}

/** Drawing keeps the one thread busy, so more at once would only take more memory. */
const oneAtATime = pLimit(1)

/** Draws an HDU as a PNG. An InputError says why that cannot be done, and reads on from the file's name. */
export function draw(source: FitsSource, { title, responses }: DrawOptions): Promise<Buffer> {
  return oneAtATime(async () => {
    const figure = await figureOf(source, responses)
    return toPng(await Renderer.load(), figure, title)
  })
}

async function figureOf(source: FitsSource, responses: FitsSource[]): Promise<Figure> {
  const header = headerOf(source.hdu)
  const place = `in HDU ${source.hdu.index}`
  if (header.isTrue('ZIMAGE')) {
    throw new InputError(`has a tile-compressed image ${place}, which cannot be drawn. Unpack it with funpack.`)
  }
  switch (kindOf(header)) {
    case 'image':
      return drawImage(source)
    case 'lightcurve':
      return plot(await readLightCurve(source))
    case 'spectrum':
      return plot(await readSpectrum(source, responses))
    case 'events':
      throw new InputError(`has an event list ${place}, which cannot be drawn. Bin it into an image or a light curve.`)
    case 'response':
      throw new InputError(
        `has a response ${place}, which is not drawn by itself. It belongs under its spectrum's fits_file_path.`
      )
    case 'catalogue':
      throw new InputError(
        `has a catalogue ${place}, which is not drawn by itself. It belongs under its image's fits_file_path.`
      )
    case undefined:
      throw new InputError(`has no image, light curve or spectrum ${place}.`)
  }
}
