// Every input of the action and flag of the command. Parsing, --help, action.yml and the reference all come from here.

export interface Option {
  /** What it does, in Markdown. A link is to a page in docs/. */
  about: string
  /** What --help calls its value. Without this, the flag takes none, and the input is true or false. */
  takes?: string
  default?: string
  /** The least and the most of a whole number. */
  range?: readonly [number, number]
  /** The flag may be repeated, and the input has one value a line. */
  isList?: true
  /** Set if the option is also an input of the action. It holds the description and the default where those differ. */
  input?: { about?: string; default?: string }
}

export const PRODUCTION = {
  dispatcher: 'https://www.astro.unige.ch/mmoda/dispatch-data',
  gallery: 'https://www.astro.unige.ch/mmoda/gallery'
}

export const OPTIONS = {
  token: {
    about: 'The [MMODA token](tokens.md). It is better kept in `ODA_TOKEN`, `./.oda-token` or `~/.oda-token`.',
    takes: 'TOKEN',
    input: {
      about:
        'An [MMODA token](tokens.md) with the role `gallery contributor`. Without it, `ODA_TOKEN` is taken from the environment. A dry run needs none.'
    }
  },
  manifest: {
    about: 'The manifest. The default also finds `gallery.yaml`.',
    takes: 'FILE',
    default: 'gallery.yml',
    input: { about: 'The manifest, from the top of the workspace. The default also finds `gallery.yaml`.' }
  },
  'dry-run': {
    about: 'Preview, and write nothing.',
    input: {
      about:
        "`true` previews, `false` publishes, and `auto` [publishes only for a tag or a release](workflows.md#which-events-publish). A fork's pull request never publishes.",
      default: 'auto'
    }
  },
  'dispatcher-url': {
    about: 'The dispatcher: https, or http on loopback. An empty value is an error.',
    takes: 'URL',
    default: PRODUCTION.dispatcher,
    input: {}
  },
  'gallery-url': {
    about:
      "The gallery's public address, for links to products and for their published pictures. With the production dispatcher, it is the production gallery.",
    takes: 'URL',
    input: {}
  },
  only: {
    about:
      'The names, globs or ids of the products to take. Of `sources` and `observations`, only those that they use are posted.',
    takes: 'NAME',
    isList: true,
    input: {}
  },
  'skip-unchanged': {
    about: 'Leave alone [what has not changed](receipts.md#skipping-what-has-not-changed) since the last publish.',
    input: { default: 'false' }
  },
  'keep-going': {
    about:
      'Publish the products [that have no error](troubleshooting.md#when-a-few-products-have-errors), and then fail.',
    input: { default: 'false' }
  },
  artifacts: {
    about: 'The names or globs of the [workflow artifacts](workflows.md#artifacts) to take files from.',
    takes: 'NAME',
    isList: true,
    input: {}
  },
  'artifacts-path': {
    about: 'The folder of the workspace in which the manifest sees their files. Nothing is written there.',
    takes: 'FOLDER',
    default: '.',
    input: {}
  },
  'artifacts-run-id': {
    about: 'The run that has the artifacts, if it is not this one. That takes the permission to read actions.',
    takes: 'ID',
    range: [1, Number.MAX_SAFE_INTEGER],
    input: {}
  },
  comment: { about: 'Keep one comment on the pull request.', default: 'true', input: {} },
  'github-token': {
    about: "For the comment, the last receipt and another run's artifacts.",
    takes: 'TOKEN',
    default: '${{ github.token }}',
    input: {}
  },
  'previous-receipt': {
    about: "The [receipt](receipts.md) to compare with: `auto` for the last publish's, a path, or `none`.",
    takes: 'WHICH',
    default: 'auto',
    input: {}
  },
  concurrency: {
    about: 'Requests to the dispatcher at a time, up to 32. Production has 8 workers for all its users.',
    takes: 'N',
    default: '4',
    range: [1, 32],
    input: {}
  },
  retries: {
    about: 'Repeats of a request after a temporary error, up to 20.',
    takes: 'N',
    default: '4',
    range: [0, 20],
    input: {}
  },
  timeout: {
    about: 'The seconds that one post may take. A look-up gets at most 120.',
    takes: 'SECONDS',
    default: '900',
    range: [1, 86_400],
    input: {}
  },

  receipt: {
    about: 'Where the receipt is kept, and where `--previous-receipt auto` reads it.',
    takes: 'FILE'
  },
  json: { about: 'Print the products as JSON, alone on standard output. All else goes to standard error.' },
  html: { about: 'Also write the report as [a page with the pictures](previews.md#the-page).', takes: 'FILE' },
  offline: { about: 'In a preview, ask no server.' },
  brief: { about: 'In a preview, print one line for each product that changes, and then the problems.' },
  publish: { about: "Publish even without a tag, though never for a fork's merge request." },

  source: {
    about: 'Products of this source, found [as a publish finds it](sources.md#naming-a-source).',
    takes: 'NAME'
  },
  instrument: { about: 'Products of this instrument, such as `isgri`.', takes: 'NAME' },
  kind: { about: 'Products of this kind: `image`, `spectrum` or `lightcurve`.', takes: 'KIND' },
  from: { about: 'Products whose period starts at or after this date or MJD.', takes: 'TIME' },
  to: { about: 'Products whose period ends by this date or MJD.', takes: 'TIME' },
  e1: { about: 'Products whose band starts at or above this energy: in keV, unless it has a unit.', takes: 'ENERGY' },
  e2: { about: 'Products whose band ends at or below this energy.', takes: 'ENERGY' },
  near: {
    about: 'Products within this radius, nearest first, as in `05h34m32s,+22:00:52,5`.',
    takes: 'RA,DEC,DEGREES'
  },

  save: { about: 'With `renew`: rewrite the file that the token came from, instead of printing the token.' },
  ci: { about: 'Where the jobs are to run: `github` or [`gitlab`](gitlab.md).', takes: 'HOST', default: 'github' },
  action: { about: 'Where this action is hosted on GitHub.', takes: 'OWNER/REPO' },
  port: { about: 'The port to listen on. 0 takes a free one.', takes: 'N', default: '8765', range: [0, 65_535] },
  latency: { about: 'The milliseconds that each call to Drupal takes.', takes: 'MS', default: '20', range: [0, 60_000] }
} as const satisfies Record<string, Option>

export type OptionName = keyof typeof OPTIONS

/** Gives an option as text, with the values of a list one a line, and '' if it is not set. */
export type GetOption = (name: OptionName) => string

/** A description without its Markdown. */
export function plainText(about: string): string {
  return about.replace(/\[(.*?)\]\(.*?\)/g, '$1').replaceAll('`', '')
}
