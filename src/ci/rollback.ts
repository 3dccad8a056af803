import { dirname, resolve } from 'node:path'
import type { Problems } from '../common/problems.js'
import type { Origin } from '../product/permalink.js'
import type { Receipt } from '../receipt/receipt.js'
import { findCheckout } from '../workspace/git.js'
import type { Host } from './host.js'

/**
 * Checks whether a later run has already published a different commit. For example, re-running an old tag's failed run
 * after a newer tag has published would put the old products back.
 */
export function checkForRollback(host: Host, origin: Origin, last: Receipt['last_publish'], problems: Problems): void {
  const { run, root, options, wording } = host
  if (!last?.commit || !(last.run > run.id)) return
  const commit = origin.revisionOf(findCheckout(dirname(resolve(root, options.manifest)), root))?.commit
  if (commit === last.commit) return

  const since = `The later run ${last.run} has published commit ${last.commit.slice(0, 7)}`
  if (run.mayBeRerun) {
    problems.error(
      `${since}, so running this one now would roll the gallery back. To roll back on purpose, ${wording.howToRollBack}.`
    )
  } else {
    problems.warning(
      `${since}, and this run publishes a different commit over it. ` +
        'To keep runs in order, give the workflow a concurrency group.'
    )
  }
}

/** Records which run last published. `run` is undefined if this job did not publish. */
export function withLastPublish(receipt: Receipt, run: Host['run'] | undefined, lastReceipt?: Receipt): Receipt {
  const before = lastReceipt?.last_publish
  // If a later run has already published this same commit, keep that run's id, so that the runs between the two still
  // count as rollbacks.
  const keepsLaterRun = run && before?.commit === receipt.commit && before.run > run.id
  return { ...receipt, last_publish: run && !keepsLaterRun ? { run: run.id, commit: receipt.commit } : before }
}
