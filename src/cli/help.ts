const DISPATCHER = '  --dispatcher-url URL      https, or http on loopback (default: production)'
const TOKEN = '  --token TOKEN             better: ODA_TOKEN, ./.oda-token or ~/.oda-token'
const PATIENCE = `  --retries N               retries after a temporary error (default: 4)
  --timeout SECONDS         for one request (default: 900)`

const RUN_OPTIONS = `${DISPATCHER}
  --gallery-url URL         the public base for links to products
  --only NAME               a product's name or a glob; may be repeated
  --skip-unchanged          do not post the products that the receipt shows to be unchanged
  --keep-going              publish the products that have no error, and then fail
  --previous-receipt WHICH  auto (the last publish from here), a path, or none
  --receipt FILE            where the receipt is kept
  --concurrency N           requests at a time (default: 4)
${PATIENCE}
${TOKEN}
  --json                    print only the products, as JSON, on standard output
  --html FILE               also write the report as a page, with the pictures`

const MANIFEST = 'MANIFEST defaults to gallery.yml or gallery.yaml.'

/** For each command: its arguments, what it does in a line, and the rest of its help. */
const COMMANDS = {
  plan: {
    usage: '[MANIFEST]',
    summary: 'show exactly what would be sent, and write nothing',
    details: `${MANIFEST}

${RUN_OPTIONS}
  --brief                   print one line for each product, then the problems
  --offline                 ask no server`
  },
  publish: {
    usage: '[MANIFEST]',
    summary: 'check every product, then post them all',
    details: `${MANIFEST}

${RUN_OPTIONS}
  --dry-run                 do what plan does`
  },
  ci: {
    usage: '[MANIFEST]',
    summary: "in GitLab CI: preview, or publish in a tag's pipeline",
    details: `${MANIFEST} The preview page and the receipt go to .mmoda-gallery/.
With GITLAB_TOKEN, it keeps one note on the merge request.

${RUN_OPTIONS}
  --dry-run                 preview, even for a tag
  --publish                 publish, even without a tag; never for a fork's merge request`
  },
  search: {
    usage: '',
    summary: "list the gallery's products that match every filter",
    details: `It needs no token, and with one it sees private products too.

  --source NAME             a source's title or another of its names, in any spelling
  --instrument NAME         such as isgri
  --kind KIND               image, spectrum or lightcurve
  --from TIME               the product's period lies between these two, to the nearest revolution
  --to TIME                 of INTEGRAL; an ISO time or an MJD
  --e1 ENERGY               its energy band lies between these two; in keV, unless it has a unit
  --e2 ENERGY
  --near RA,DEC,DEGREES     its position is within this radius, as in 05h34m32s,+22:00:52,5
  --json                    print JSON instead of a table
${DISPATCHER}
  --gallery-url URL         the public base for links to products
  --concurrency N           requests at a time (default: 4)
${PATIENCE}
${TOKEN}`
  },
  token: {
    usage: '[renew]',
    summary: 'describe the token, or extend it',
    details: `Without "renew", it says whose token it found and where, its roles and its expiry, and fails if the
token cannot publish. It asks no server.

"renew" extends the token toward 14 days from now, and prints the token to keep, alone, on standard output.
That takes the role refresh-tokens.

  --save                    renew: rewrite the file that the token came from, instead of printing it
${DISPATCHER}
${PATIENCE}
${TOKEN}`
  },
  init: {
    usage: '',
    summary: 'write a starter manifest and workflow from the notebooks and FITS files here',
    details: `It overwrites nothing.

  --ci HOST                 github (the default) or gitlab
  --action OWNER/REPO       where this action is hosted on GitHub`
  },
  sandbox: {
    usage: '',
    summary: 'run a local gallery to rehearse against',
    details: `  --port N                  (default: 8765; 0 takes a free one)
  --latency MS              the time of each call to Drupal (default: 20)`
  },
  demo: { usage: '', summary: 'publish the examples to a sandbox', details: 'Nothing leaves this machine.' },
  schema: { usage: '', summary: "print the manifest's JSON Schema, for editors", details: 'It takes no options.' }
}

export type CommandName = keyof typeof COMMANDS

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[]

const EXIT_STATUS = 'Exit status: 0 done, 1 failed, 2 wrong usage.'

export function generalHelp(): string {
  const lines = Object.entries(COMMANDS).map(
    ([name, { usage, summary }]) => `  ${`${name} ${usage}`.padEnd(22)}${summary}`
  )
  return `Publish images, light curves and spectra to the MMODA product gallery.

Usage: mmoda-gallery COMMAND [options]

${lines.join('\n')}

  -h, --help            show this text, or after a command its options
  -v, --version         show the version

${EXIT_STATUS}`
}

export function commandHelp(name: CommandName): string {
  const { usage, summary, details } = COMMANDS[name]
  const sentence = `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`
  return [`Usage: ${['mmoda-gallery', name, usage].join(' ').trim()} [options]`, sentence, details, EXIT_STATUS].join(
    '\n\n'
  )
}
