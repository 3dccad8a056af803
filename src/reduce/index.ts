// This folder computes the numbers that a picture shows. It draws nothing, so the numbers can be tested on their own.

import { InputError } from '../common/problems.js'
import type { FitsFile, FitsSource } from '../fits/data.js'
import { axesOf, headerOf } from '../fits/hdu.js'
import { isDummyImage, kindOf } from '../fits/kind.js'
import { type Image, readImage } from './image.js'
import { readLightCurve } from './lightcurve.js'
import type { Series } from './series.js'
import { readSpectrum } from './spectrum.js'

/**
 * Computes the numbers that an HDU's picture shows, or throws an InputError that says why it cannot. Errors and
 * warnings lack a subject, because the caller puts the file's name before them.
 *
 * @param others the product's other files, which may include a spectrum's response or an image's catalogue
 */
export async function reduce(
  source: FitsSource,
  others: FitsFile[],
  warn: (message: string) => void
): Promise<Image | Series> {
  const header = headerOf(source.hdu)
  const refuse = (what: string, rest = ''): InputError =>
    new InputError(`has ${what} in HDU ${source.hdu.index}${rest}.`)
  if (header.isTrue('ZIMAGE')) {
    throw refuse('a tile-compressed image', ', which cannot be drawn. Unpack it with funpack')
  }
  if (header.word('PIXTYPE') === 'HEALPIX') throw refuse('a HEALPix map', ', which cannot be drawn')
  if (isDummyImage(header)) {
    throw refuse(`only a dummy image of ${axesOf(header).join(' × ')} pixels`)
  }
  switch (kindOf(header)) {
    case 'image':
      return readImage(source, others, warn)
    case 'lightcurve':
      return readLightCurve(source)
    case 'spectrum':
      return readSpectrum(source, others, warn)
    case 'events':
      throw refuse('an event list', ', which cannot be drawn until it is binned into an image or a light curve')
    case 'pixels':
      throw refuse(
        'an image in each row',
        ', as a pixel file does. It cannot be drawn until it is summed into a light curve'
      )
    case 'response':
      throw refuse('a response', ", which is not drawn by itself. It belongs under its spectrum's fits_file_path")
    case 'catalogue':
      throw refuse('a catalogue', ", which is not drawn by itself. It belongs under its image's fits_file_path")
    case undefined:
      throw refuse('no image, light curve or spectrum')
  }
}
