import type { ProblemList } from '../problems.js'
import type { Origin } from '../product/permalink.js'
import type { Link } from '../report/markdown.js'
import type { GroupedProblem } from '../report/problems.js'
import type { Report } from '../report/report.js'
import type { Settings } from '../settings.js'
import type { Workspace } from '../workspace/workspace.js'
import type { Trigger } from './mode.js'

/** What the user asked of this job. */
export interface CiOptions {
  manifest: string
  settings: Settings
  dryRun: boolean | 'auto'
  /** `auto`, `none`, or a path from the top of the workspace. */
  previousReceipt: string
}

/**
 * What the flow needs of a CI service, such as GitHub Actions.
 * A method that fails throws an error whose message gives the cause and what to do about it.
 */
export interface Host {
  readonly options: CiOptions
  readonly trigger: Trigger
  readonly origin: Origin
  /** The top of the workspace. */
  readonly root: string
  /** Undefined unless there is a pull request to comment on. */
  readonly comment?: Comment
  /** Whether the files to publish were made by a fork's run, though this run is not a fork's. */
  takesFilesFromFork: () => Promise<boolean>
  openWorkspace: () => Promise<{ workspace: Workspace; problems: ProblemList }>
  /** Gives the path of the last publish's receipt, if there is one. */
  fetchReceipt: () => Promise<string | undefined>
  /** These two keep a file after the job ends, and give its link. */
  saveReceipt: (path: string) => Promise<string>
  savePreview: (path: string) => Promise<string>
}

/** The one comment that a job keeps on a pull request. */
export interface Comment {
  maxBytes: number
  /** Where a reader finds what does not fit: its name within a sentence, and its link. */
  elsewhere: { name: string; link: Link }
  write: (markdown: string) => Promise<void>
}

/** Where a job shows its report. It is apart from Host, because it must work even when the options cannot be read. */
export interface Output {
  /** A folder for the receipt and the preview page. */
  readonly folder: string
  info: (text: string) => void
  problem: (problem: GroupedProblem) => void
  /** Shows all of the report but its problems. It must not need the network. */
  report: (report: Report, receiptPath?: string) => void
  /** Each call replaces the last. */
  summary: (report: Report, links: Link[]) => Promise<void>
}
