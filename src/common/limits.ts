export const MiB = 1024 ** 2

export const LIMITS = {
  manifestBytes: 16 * MiB,
  manifestDepth: 32,
  /** How much YAML aliases may add to one manifest, counting each value as its text plus 32 bytes. */
  aliasBytes: 64 * MiB,
  products: 20_000,
  notebookBytes: 256 * MiB,
  /** It also limits what a gzip file unpacks to. */
  fileBytes: 4096 * MiB,
  /** Every reply about a product holds its HTML image twice. */
  htmlBytes: 12 * MiB,
  // The rest are the server's: Flask's form limits and Drupal's columns.
  fileNameBytes: 240,
  fieldBytes: 500_000,
  formParts: 1000,
  titleCharacters: 255
} as const
