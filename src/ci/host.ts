import type { ProblemList } from '../common/problems.js'
import type { Settings } from '../common/settings.js'
import type { Origins } from '../product/permalink.js'
import type { ReceiptStore } from '../receipt/store.js'
import type { Link } from '../report/markdown.js'
import type { GroupedProblem } from '../report/problems.js'
import type { Report } from '../report/report.js'
import type { Workspace } from '../workspace/workspace.js'

/** The facts about what started a job that decide between a preview and a publish. */
export interface Trigger {
  /** A phrase such as "push event". The log puts "this" before it. */
  event: string
  /**
   * Set for a tag or a published release, to a clause such as "this run is for the tag v1". The log gives it as the
   * reason for publishing.
   */
  release?: string
  isFork: boolean
}

/** The options that the user gave this job. */
export interface CiOptions {
  manifest: string
  settings: Settings
  dryRun: boolean | 'auto'
  /** `auto`, `none`, or an absolute path. */
  previousReceipt: string
}

/** The phrases in messages that differ between CI hosts. Each is part of a sentence. */
export interface Wording {
  /** Such as "pull request". */
  request: string
  askedToPreview: string
  askedToPublish: string
  askedForNeither: string
  howToPreview: string
  howToPublish: string
  howToRollBack: string
}

export interface OpenedWorkspace extends Origins {
  workspace: Workspace
  problems: ProblemList
}

/**
 * What `runInCi` needs from a CI service, such as GitHub Actions.
 * A method that fails throws an error whose message gives the cause and what to do about it.
 */
export interface Host {
  readonly options: CiOptions
  readonly wording: Wording
  readonly trigger: Trigger
  /** The run whose work is published. A run that starts later has a higher id, and a re-run keeps its original id. */
  readonly run: { id: number; mayBeRerun: boolean }
  /** The root folder of the workspace. */
  readonly root: string
  /** Undefined unless there is a pull request to comment on. */
  readonly comment?: Comment
  /** Whether the files to publish come from a fork's run, even though the current run does not. */
  takesFilesFromFork: () => Promise<boolean>
  openWorkspace: (dryRun: boolean) => Promise<OpenedWorkspace>
  readonly receipts: ReceiptStore
  /** Stores the preview page so that it outlasts the job, and returns its link. Undefined if no page is wanted. */
  savePreview?: (path: string) => Promise<string>
}

/** The single comment that a job creates on a pull request, and updates in later runs. */
export interface Comment {
  maxBytes: number
  /** Where to read whatever does not fit in the comment: a name to use within a sentence, and a link. */
  fullReport: { name: string; link: Link }
  /** Returns false, and writes nothing, if there is a comment already and `mustStay` is true for its text. */
  write: (markdown: string, mustStay: (text: string) => boolean) => Promise<boolean>
}

/**
 * Where a job shows its report. It is separate from Host, because it must work even when the options cannot be read.
 */
export interface Output {
  /** A folder for the receipt and the preview page. */
  readonly folder: string
  /** Set if this output writes a page of its own, in every mode. */
  readonly showsPictures?: 'all'
  info: (text: string) => void
  problem: (problem: GroupedProblem) => void
  /** Shows the report, except for its problems. It must not need the network. */
  report: (report: Report, receiptPath?: string) => void
  /** Only for a host that has a summary page. Each call replaces the previous summary. */
  summary?: (report: Report, links: Link[]) => Promise<void>
}
