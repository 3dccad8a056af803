export const MiB = 1024 ** 2

export const LIMITS = {
  manifestBytes: 16 * MiB,
  manifestDepth: 32,
  /** How much YAML aliases may add to one manifest, counting each value as its text plus 32 bytes. */
  aliasBytes: 64 * MiB,
  products: 20_000,
  notebookBytes: 256 * MiB,
  /** Also limits the unpacked size of a gzip file. */
  fileBytes: 4096 * MiB,
  /** Limits an HTML image, because every reply about a product contains two copies of that image. */
  htmlBytes: 12 * MiB,
  // The remaining limits come from the server: Flask's form limits and the sizes of Drupal's columns.
  fileNameBytes: 240,
  fieldBytes: 500_000,
  formParts: 1000,
  titleCharacters: 255
} as const
