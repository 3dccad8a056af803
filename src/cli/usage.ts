import { parseArgs, type ParseArgsConfig } from 'node:util'
import { InputError, messageOf } from '../problems.js'
import { didYouMean } from '../text.js'

/** Exit status 2. */
export class UsageError extends Error {}

export const HELP = `Publish images, light curves and spectra to the MMODA product gallery.

Usage: mmoda-gallery COMMAND [options]

  plan [MANIFEST]       show exactly what would be sent, and write nothing
  publish [MANIFEST]    check every product, then post them all
  init                  write a starter manifest and workflow from the notebooks here
  sandbox               run a local gallery to rehearse against
  demo                  publish the examples to a sandbox
  schema                print the manifest's JSON Schema, for editors

Options of plan and publish (MANIFEST defaults to gallery.yml or gallery.yaml):
  --dispatcher-url URL      https, or http on loopback (default: production)
  --gallery-url URL         the public base for links to products
  --only NAME               a product's name or a glob; may be repeated
  --skip-unchanged          do not post the products that the receipt shows to be unchanged
  --previous-receipt WHICH  auto (the last publish from here), a path, or none
  --concurrency N           requests at a time (default: 4)
  --retries N               retries after a temporary error (default: 4)
  --timeout SECONDS         for one request (default: 900)
  --token TOKEN             better: ODA_TOKEN, ./.oda-token or ~/.oda-token
  --json                    print only the products, as JSON, on standard output
  --html FILE               also write the report as a page, with the pictures
  --offline                 plan: ask no server
  --dry-run                 publish: do what plan does
  --receipt FILE            publish: where to write the receipt

Options of sandbox:
  --port N                  (default: 8765; 0 takes a free one)
  --latency MS              the time of each call to Drupal (default: 20)

  -h, --help                show this text
  -v, --version             show the version

Exit status: 0 done, 1 failed, 2 wrong usage.`

type Options = NonNullable<ParseArgsConfig['options']>

export function parseOptions<T extends Options>(
  args: string[],
  options: T,
  mostArguments = 0
): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> {
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true })
    const extra = parsed.positionals[mostArguments]
    if (extra !== undefined) throw new UsageError(`Unexpected argument "${extra}".`)
    return parsed
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1]
    const flags = Object.keys(options).map(name => `--${name}`)
    throw new UsageError(unknown ? `Unknown option ${unknown}.${didYouMean(unknown, flags)}` : messageOf(error))
  }
}

/** A bad value of an option is wrong usage. */
export function asUsage<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof InputError ? new UsageError(`--${error.message}`) : error
  }
}
