import { DEFAULT_MANIFEST } from '../manifest/load.js'
import { UsageError } from './usage.js'

export const TEXT = { type: 'string' } as const
export const FLAG = { type: 'boolean' } as const

/** Of every command that talks to the dispatcher. */
export const CONNECTION_OPTIONS = { token: TEXT, 'dispatcher-url': TEXT, retries: TEXT, timeout: TEXT } as const

/** Of every command that runs a manifest. */
export const RUN_OPTIONS = {
  ...CONNECTION_OPTIONS,
  manifest: TEXT,
  'gallery-url': TEXT,
  only: { type: 'string', multiple: true },
  'skip-unchanged': FLAG,
  'keep-going': FLAG,
  'previous-receipt': TEXT,
  concurrency: TEXT,
  json: FLAG,
  html: TEXT,
  'dry-run': FLAG,
  receipt: TEXT
} as const

export function manifestOf({ values, positionals }: { values: { manifest?: string }; positionals: string[] }): string {
  if (values.manifest && positionals[0]) throw new UsageError('Name the manifest once.')
  return positionals[0] ?? values.manifest ?? DEFAULT_MANIFEST
}
