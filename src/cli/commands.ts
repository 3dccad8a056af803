import { type Option, type OptionName, OPTIONS, plainText } from '../common/options.js'

export interface Command {
  /** Its one argument, if it takes one. */
  argument?: string
  /** What the command does, in Markdown. It completes a sentence that starts with the command's name. */
  summary: string
  details?: string
  options: readonly OptionName[]
}

const CONNECTION = ['dispatcher-url', 'retries', 'timeout', 'token'] as const
const RUN = [
  ...['manifest', 'only', 'skip-unchanged', 'keep-going', 'previous-receipt', 'receipt', 'json', 'html'],
  ...['gallery-url', 'concurrency', ...CONNECTION, 'dry-run']
] as const

export const FILTERS = ['source', 'instrument', 'kind', 'from', 'to', 'e1', 'e2', 'near'] as const

export const COMMANDS = {
  plan: {
    argument: '[MANIFEST]',
    summary: 'shows exactly what would be sent, and writes nothing',
    options: ['offline', 'brief', ...RUN]
  },
  publish: {
    argument: '[MANIFEST]',
    summary: 'checks every product, and then posts them',
    options: [...RUN, 'offline', 'brief']
  },
  ci: {
    argument: '[MANIFEST]',
    summary: "previews [in GitLab CI](gitlab.md), or publishes in a tag's pipeline",
    details:
      'The preview page and the receipt go to .mmoda-gallery/. With GITLAB_TOKEN, it writes one note on the merge ' +
      'request and keeps it up to date.',
    options: [...RUN, 'publish']
  },
  search: {
    summary: "[lists the gallery's products](#search) that match every filter",
    details:
      'It needs no token, but with a token it finds private products too. Periods are matched only to the nearest ' +
      'revolution of INTEGRAL.',
    options: [...FILTERS, 'json', 'gallery-url', 'concurrency', ...CONNECTION]
  },
  token: {
    argument: '[renew]',
    summary: 'describes [the token](tokens.md), or extends it',
    details:
      'Without "renew", it says whose token it found and where, its roles and its expiry, and fails if the token cannot ' +
      'publish. This check contacts no server. "renew" extends the token to at most 14 days from now, and prints ' +
      'only the resulting token on standard output. Renewing needs the role refresh-tokens.',
    options: ['save', ...CONNECTION]
  },
  init: {
    summary: 'writes a starter manifest and workflow from the notebooks and FITS files here',
    details: 'It overwrites nothing.',
    options: ['ci', 'action']
  },
  sandbox: { summary: 'runs [a local gallery](#the-sandbox) to rehearse against', options: ['port', 'latency'] },
  demo: { summary: 'publishes the examples to a sandbox', details: 'Nothing leaves this machine.', options: [] },
  schema: { summary: "prints the manifest's JSON Schema, for editors", options: [] }
} as const satisfies Record<string, Command>

export type CommandName = keyof typeof COMMANDS

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[]

const EXIT_STATUS = 'Exit status: 0 done, 1 failed, 2 wrong usage.'
const LINE_WIDTH = 110
const COLUMN_WIDTH = 28

export function usageOf(name: CommandName): string {
  const { argument }: Command = COMMANDS[name]
  return argument ? `${name} ${argument}` : name
}

export function flagOf(name: OptionName): string {
  const { takes }: Option = OPTIONS[name]
  return takes ? `--${name} ${takes}` : `--${name}`
}

export function generalHelp(): string {
  return [
    'Publish images, light curves and spectra to the MMODA product gallery.',
    'Usage: mmoda-gallery COMMAND [options]',
    COMMAND_NAMES.map(name => row(usageOf(name), COMMANDS[name].summary)).join('\n'),
    `${row('-h, --help', 'shows this text, or after a command its options')}\n${row('-v, --version', 'shows the version')}`,
    EXIT_STATUS
  ].join('\n\n')
}

export function commandHelp(name: CommandName): string {
  const { summary, details = '', options }: Command = COMMANDS[name]
  const rows = options.map(each => {
    const { about, default: value, isList }: Option = OPTIONS[each]
    const sentences = [about, isList && 'It may be repeated.', value && `Default: ${value}`]
    return row(flagOf(each), sentences.filter(Boolean).join(' '))
  })
  const description = wrap(`It ${plainText(summary)}. ${details}`, LINE_WIDTH).join('\n')
  return [`Usage: mmoda-gallery ${usageOf(name)} [options]`, description, rows.join('\n'), EXIT_STATUS]
    .filter(Boolean)
    .join('\n\n')
}

function row(name: string, about: string): string {
  const lines = wrap(plainText(about), LINE_WIDTH - COLUMN_WIDTH)
  return `  ${name}`.padEnd(COLUMN_WIDTH) + lines.join(`\n${' '.repeat(COLUMN_WIDTH)}`)
}

function wrap(text: string, width: number): string[] {
  return text.trim().match(new RegExp(String.raw`\S.{0,${width - 1}}(?= |$)`, 'g')) ?? []
}
