import type { ProblemList } from '../common/problems.js'
import type { Settings } from '../common/settings.js'
import type { Origins } from '../product/permalink.js'
import type { ReceiptStore } from '../receipt/store.js'
import type { Link } from '../report/markdown.js'
import type { GroupedProblem } from '../report/problems.js'
import type { Report } from '../report/report.js'
import type { Workspace } from '../workspace/workspace.js'

/** What started a job, as far as it decides between a preview and a publish. */
export interface Trigger {
  /** Follows "this" in the log, as in "push event". */
  event: string
  /** Set for a tag or a published release. It follows "because" in the log, as in "this run is for the tag v1". */
  release?: string
  isFork: boolean
}

/** What the user asked of this job. */
export interface CiOptions {
  manifest: string
  settings: Settings
  dryRun: boolean | 'auto'
  /** `auto`, `none`, or an absolute path. */
  previousReceipt: string
}

/** The host's own terms, for messages. Each is part of a sentence. */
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
 * What the flow needs of a CI service, such as GitHub Actions.
 * A method that fails throws an error whose message gives the cause and what to do about it.
 */
export interface Host {
  readonly options: CiOptions
  readonly wording: Wording
  readonly trigger: Trigger
  /** The run whose work is published. One that starts later has a higher id, and a re-run keeps its own. */
  readonly run: { id: number; mayBeRerun: boolean }
  /** The top of the workspace. */
  readonly root: string
  /** Undefined unless there is a pull request to comment on. */
  readonly comment?: Comment
  /** Whether the files to publish were made by a fork's run, though this run is not a fork's. */
  takesFilesFromFork: () => Promise<boolean>
  openWorkspace: (dryRun: boolean) => Promise<OpenedWorkspace>
  readonly receipts: ReceiptStore
  /** Keeps the preview page after the job ends, and gives its link. */
  savePreview: (path: string) => Promise<string>
}

/** The one comment that a job keeps on a pull request. */
export interface Comment {
  maxBytes: number
  /** Where a reader finds what does not fit: its name within a sentence, and its link. */
  elsewhere: { name: string; link: Link }
  write: (markdown: string) => Promise<void>
}

/**
 * Where a job shows its report. It is separate from Host, because it must work even when the options cannot be read.
 */
export interface Output {
  /** A folder for the receipt and the preview page. */
  readonly folder: string
  /** It writes a page with pictures even for a publish. */
  readonly showsPictures?: boolean
  info: (text: string) => void
  problem: (problem: GroupedProblem) => void
  /** Shows all of the report but its problems. It must not need the network. */
  report: (report: Report, receiptPath?: string) => void
  /** For a host that has a summary page. Each call replaces the last. */
  summary?: (report: Report, links: Link[]) => Promise<void>
}
