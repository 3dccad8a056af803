/** How a kind of number is stored. FITS is big-endian, as a DataView is by default. */
export interface NumberType {
  bytes: number
  isInteger: boolean
  read: (view: DataView, offset: number) => number
}

const LOGICAL_TRUE = 'T'.charCodeAt(0)

/** The types by their letter in TFORM. A logical is 1 if it is true, and 0 if it is false or undefined. */
export const NUMBER_TYPES: Record<string, NumberType> = {
  L: { bytes: 1, isInteger: false, read: (view, offset) => Number(view.getUint8(offset) === LOGICAL_TRUE) },
  B: { bytes: 1, isInteger: true, read: (view, offset) => view.getUint8(offset) },
  I: { bytes: 2, isInteger: true, read: (view, offset) => view.getInt16(offset) },
  J: { bytes: 4, isInteger: true, read: (view, offset) => view.getInt32(offset) },
  K: {
    bytes: 8,
    isInteger: true,
    read: (view, offset) => view.getInt32(offset) * 2 ** 32 + view.getUint32(offset + 4)
  },
  E: { bytes: 4, isInteger: false, read: (view, offset) => view.getFloat32(offset) },
  D: { bytes: 8, isInteger: false, read: (view, offset) => view.getFloat64(offset) }
}

/** How stored numbers become physical values. */
export interface Encoding {
  type: NumberType
  scale: number
  zero: number
  /** The integer that stands for no value. */
  blank?: number
}

/** Fills `values` from the numbers at `offset`, `offset + stride` and so on. A blank becomes NaN. */
export function decode(encoding: Encoding, view: DataView, offset: number, stride: number, values: Float64Array): void {
  const { type, scale, zero } = encoding
  const blank = type.isInteger ? (encoding.blank ?? NaN) : NaN
  // Unsigned 64-bit integers are stored with 2^63 subtracted. It is added back as a bigint, because a double would lose
  // the last digits first.
  const isUnsigned64 = type === NUMBER_TYPES.K && zero === 2 ** 63 && scale === 1
  for (let index = 0; index < values.length; index++, offset += stride) {
    const stored = type.read(view, offset)
    if (stored === blank) values[index] = NaN
    else values[index] = isUnsigned64 ? Number(view.getBigInt64(offset) + 2n ** 63n) : stored * scale + zero
  }
}
