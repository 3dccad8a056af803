// Declares every input of the action and every flag of the command. Parsing, --help, action.yml and the reference are
// all derived from this file.

export interface Option {
  /** The description, in Markdown. Links are relative to docs/. */
  about: string
  /** The placeholder for the value in --help. If it is not set, the flag takes no value and the input is a boolean. */
  takes?: string
  default?: string
  /** The minimum and maximum, for an option that is a whole number. */
  range?: readonly [number, number]
  /** The flag may be repeated, and the input takes one value per line. */
  isList?: true
  /** Set if the option is an input of the action. It may override the description and the default for the input. */
  input?: { about?: string; default?: string }
}

export const PRODUCTION = {
  dispatcher: 'https://www.astro.unige.ch/mmoda/dispatch-data',
  gallery: 'https://www.astro.unige.ch/mmoda/gallery'
}

export const OPTIONS = {
  token: {
    about:
      'The [MMODA token](tokens.md). It is better to keep it in the environment variable `ODA_TOKEN`, or in the file ' +
      '`./.oda-token` or `~/.oda-token`.',
    takes: 'TOKEN',
    input: {
      about:
        'An [MMODA token](tokens.md) with the role `gallery contributor`. The default is the environment variable ' +
        '`ODA_TOKEN`. A dry run needs no token.'
    }
  },
  manifest: {
    about:
      'The path of the manifest, the YAML file that describes your products. By default, `gallery.yaml` is also ' +
      'accepted.',
    takes: 'FILE',
    default: 'gallery.yml',
    input: {
      about:
        'The path of the manifest, the YAML file that describes your products, relative to the root of the ' +
        'workspace. By default, `gallery.yaml` is also accepted.'
    }
  },
  'dry-run': {
    about: 'Preview the changes without writing anything to the gallery.',
    input: {
      about:
        'Set to `true` to preview the changes, or to `false` to publish them. `auto` [publishes for a tag or a ' +
        'release](workflows.md#which-events-publish), and previews otherwise. A pull request from a fork never ' +
        'publishes.',
      default: 'auto'
    }
  },
  'dispatcher-url': {
    about:
      'The URL of the dispatcher, the MMODA service that posts to the gallery. It must use https, except on ' +
      'localhost. An empty value is an error.',
    takes: 'URL',
    default: PRODUCTION.dispatcher,
    input: {}
  },
  'gallery-url': {
    about:
      "The gallery's public URL, used to link to products and to fetch their published pictures. With the production " +
      'dispatcher, it defaults to the production gallery.',
    takes: 'URL',
    input: {}
  },
  only: {
    about:
      'Limit the run to the products with these names, globs or ids. Entries under `sources` and `observations` are ' +
      'posted only if a selected product uses them.',
    takes: 'NAME',
    isList: true,
    input: {}
  },
  'skip-unchanged': {
    about: 'Skip [anything that has not changed](receipts.md#skipping-what-has-not-changed) since the last publish.',
    input: { default: 'false' }
  },
  'keep-going': {
    about:
      'If [some products have errors](troubleshooting.md#when-a-few-products-have-errors), publish the other ' +
      'products anyway. The run still fails.',
    input: { default: 'false' }
  },
  artifacts: {
    about: 'The names or globs of the [workflow artifacts](workflows.md#artifacts) to take files from.',
    takes: 'NAME',
    isList: true,
    input: {}
  },
  'artifacts-path': {
    about:
      "The folder of your repository in which the manifest expects the artifacts' files. The files are read as if " +
      'they were there, but nothing is written to the folder.',
    takes: 'FOLDER',
    default: '.',
    input: {}
  },
  'artifacts-run-id': {
    about:
      'The id of the workflow run to take the artifacts from, if it is not the current run. This needs the ' +
      'permission `actions: read`.',
    takes: 'ID',
    range: [1, Number.MAX_SAFE_INTEGER],
    input: {}
  },
  comment: {
    about: 'Show the report in a single comment on the pull request, which later runs update.',
    default: 'true',
    input: {}
  },
  'preview-page': {
    about:
      'How a preview uploads [its page of pictures](workflows.md#the-preview-page): `zip` as an ordinary artifact, ' +
      '`html` without a zip, so that one click opens it, or `none` for no page.',
    takes: 'HOW',
    default: 'zip',
    input: {}
  },
  'github-token': {
    about:
      "The GitHub token, used to comment on the pull request and to download the last receipt and another run's " +
      'artifacts.',
    takes: 'TOKEN',
    default: '${{ github.token }}',
    input: {}
  },
  'previous-receipt': {
    about:
      'The [receipt](receipts.md) (the record of an earlier publish) to compare with: `auto` for the receipt of the ' +
      'last publish, the path of a receipt, or `none`.',
    takes: 'WHICH',
    default: 'auto',
    input: {}
  },
  concurrency: {
    about:
      'How many requests to send to the dispatcher at once, up to 32. The production dispatcher has 8 workers, ' +
      'shared by all its users.',
    takes: 'N',
    default: '4',
    range: [1, 32],
    input: {}
  },
  retries: {
    about: 'How many times to retry a request after a temporary error, up to 20.',
    takes: 'N',
    default: '4',
    range: [0, 20],
    input: {}
  },
  timeout: {
    about: 'The time limit for each request, in seconds. A look-up is never given more than 120 seconds.',
    takes: 'SECONDS',
    default: '900',
    range: [1, 86_400],
    input: {}
  },

  receipt: {
    about: 'The file to save the receipt in. `--previous-receipt auto` reads the same file.',
    takes: 'FILE'
  },
  json: { about: 'Print the products as JSON on standard output. All other output goes to standard error.' },
  html: { about: 'Also write the report as [a page with the pictures](previews.md#the-page).', takes: 'FILE' },
  offline: { about: 'Preview without contacting any server.' },
  brief: { about: 'In a preview, print one line for each product that changes, and then the problems.' },
  publish: { about: 'Publish even if the pipeline is not for a tag. A merge request from a fork never publishes.' },

  source: {
    about:
      'Products of this source. The name is matched [in the same way as when publishing](sources.md#naming-a-source).',
    takes: 'NAME'
  },
  instrument: { about: 'Products of this instrument, such as `isgri`.', takes: 'NAME' },
  kind: { about: 'Products of this kind: `image`, `spectrum` or `lightcurve`.', takes: 'KIND' },
  from: { about: 'Products whose period starts at or after this date or MJD.', takes: 'TIME' },
  to: { about: 'Products whose period ends by this date or MJD.', takes: 'TIME' },
  e1: {
    about: 'Products whose energy band starts at or above this energy, which is in keV unless you give a unit.',
    takes: 'ENERGY'
  },
  e2: { about: 'Products whose energy band ends at or below this energy.', takes: 'ENERGY' },
  near: {
    about: 'Products within a radius of a sky position, nearest first. For example: `05h34m32s,+22:00:52,5`.',
    takes: 'RA,DEC,DEGREES'
  },

  save: { about: 'With `renew`: save the new token to the file that the old token came from, instead of printing it.' },
  ci: {
    about: 'The CI service that will run the jobs: `github` or [`gitlab`](gitlab.md).',
    takes: 'HOST',
    default: 'github'
  },
  action: { about: 'The GitHub repository that hosts this action.', takes: 'OWNER/REPO' },
  port: {
    about: 'The port to listen on. Use 0 to pick any free port.',
    takes: 'N',
    default: '8765',
    range: [0, 65_535]
  },
  latency: {
    about: 'The simulated delay of each call from the dispatcher to the gallery, in milliseconds.',
    takes: 'MS',
    default: '20',
    range: [0, 60_000]
  }
} as const satisfies Record<string, Option>

export type OptionName = keyof typeof OPTIONS

/** Returns an option's value as text, or '' if the option is not set. A list has one value per line. */
export type GetOption = (name: OptionName) => string

/** Strips the Markdown links and backticks from a description. */
export function plainText(about: string): string {
  return about.replace(/\[(.*?)\]\(.*?\)/g, '$1').replaceAll('`', '')
}
