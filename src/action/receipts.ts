import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { isAbsolute, join, posix } from 'node:path'
import { asObject } from '../common/json.js'
import { DAY_MS } from '../common/mjd.js'
import { receiptScope } from '../receipt/receipt.js'
import { type Fetched, NoStoreAccess, RECEIPT_FILE, type ReceiptStore, type Stage } from '../receipt/store.js'
import { isInside, relativePosix } from '../workspace/workspace.js'
import { downloadVerified, OWN_ARTIFACT_PREFIX } from './download.js'
import { causeOf, explain, isRefusal, retrying } from './errors.js'
import type { GitHub } from './github.js'
import type { Inputs } from './inputs.js'
import { isFromOwnRun, type RestArtifact, listWithRest, oldestFirst, withCreatedAt } from './run-artifacts.js'
import { nameInAttempt, uploadFile } from './upload.js'

const PAGE_SIZE = 100
const ATTEMPTS_SEARCHED = 10
/** GitHub allows a re-run for this long after the run first started. */
const RERUN_WINDOW_MS = 30 * DAY_MS

/** Stores the receipts as workflow artifacts. `folder` holds the files for upload and download. */
export function artifactStore(github: GitHub, inputs: Inputs, root: string, folder: string): ReceiptStore {
  const { manifest, settings } = inputs
  const isReadable = !github.artifactsUnavailable && github.hasToken
  // The workspace's path differs between runners, so the name under which receipts are stored must not depend on it.
  const scopeAsWritten = receiptScope(settings.dispatcherUrl, posix.normalize(manifest))
  const isInWorkspace = isAbsolute(manifest) && isInside(root, manifest)
  const scope = isInWorkspace ? receiptScope(settings.dispatcherUrl, relativePosix(root, manifest)) : scopeAsWritten
  const fetch = async (): Promise<Fetched> => {
    const stored = await listReceipts(github, scope)
    const [legacy] = scope === scopeAsWritten ? [] : await listReceipts(github, scopeAsWritten)
    const isLegacyNewest = legacy && (!stored[0] || oldestFirst(stored[0], legacy) < 0)
    const found = await download(github, isLegacyNewest ? legacy : stored[0], join(folder, 'previous'))
    const doubt = isLegacyNewest ? 'an earlier release kept a separate receipt for each workspace path' : found.doubt
    return { ...found, ids: idsOf(stored), doubt }
  }
  const failToRead = (error: unknown): never => {
    const message = explain(error, 'Give the job the permission "actions: read", or set previous-receipt: none.')
    throw new (isRefusal(error) ? NoStoreAccess : Error)(message, { cause: error })
  }
  return {
    fetch: async () => (isReadable ? fetch().catch(failToRead) : {}),
    list: async () => (isReadable ? idsOf(await listReceipts(github, scope).catch(failToRead)) : undefined),
    save(text, stage) {
      const path = join(folder, stage, RECEIPT_FILE)
      mkdirSync(join(folder, stage), { recursive: true })
      writeFileSync(path, text)
      const fallbackAdvice = stage === 'final' ? 'The receipt-path output gives the path of the receipt file.' : ''
      return uploadFile(github, { name: artifactName(scope, stage), path, fallbackAdvice })
    }
  }
}

function artifactName(scope: string, stage: Stage): string {
  return `${OWN_ARTIFACT_PREFIX}${stage === 'final' ? 'receipt' : 'pending'}-${scope}`
}

function idsOf(artifacts: RestArtifact[]): string[] {
  return artifacts.map(({ id }) => String(id))
}

async function download(github: GitHub, newest: RestArtifact | undefined, folder: string): Promise<Fetched> {
  // If the newest receipt has expired, an older receipt is no substitute, because it lacks the newest run's posts.
  if (!newest || newest.expired) return {}
  const runId = newest.workflow_run?.id
  const [doubt] = await Promise.all([
    staleReasonFromReruns(github, newest),
    downloadVerified(github, newest, runId, folder)
  ])
  return { text: readFileSync(join(folder, RECEIPT_FILE), 'utf8'), runId, doubt }
}

/** Newest first. */
async function listReceipts(github: GitHub, scope: string): Promise<RestArtifact[]> {
  const names = [artifactName(scope, 'final'), artifactName(scope, 'pending')]
  const list = async (query: { name?: string }): Promise<RestArtifact[]> => {
    const request = { ...github.repo, per_page: PAGE_SIZE, ...query }
    const data = await github.call(rest => rest.actions.listArtifactsForRepo(request))
    return data.artifacts.map(withCreatedAt)
  }
  // A fork's run can upload anything under any name, so its artifacts are ignored.
  const receiptsAmong = (artifacts: RestArtifact[]): RestArtifact[] =>
    [...new Map(artifacts.map(artifact => [artifact.id, artifact])).values()]
      .filter(artifact => names.some(name => artifact.name.startsWith(name)) && isFromOwnRun(artifact))
      .sort(oldestFirst)
      .reverse()

  const latest = await list({})
  if (latest.length < PAGE_SIZE) return receiptsAmong(latest)

  // The repository may have thousands more artifacts. The API filters only by exact name, so query the name that each
  // attempt would use.
  const attempts = Array.from({ length: ATTEMPTS_SEARCHED }, (_, index) => index + 1)
  const named = await Promise.all(
    names.flatMap(name => attempts.map(attempt => list({ name: nameInAttempt(name, attempt) })))
  )
  const found = receiptsAmong([...latest, ...named.flat()])
  // A second upload in the same run gets a random suffix, which the name filter cannot find. So also list all artifacts
  // of the run that stored the newest receipt.
  const runId = found[0]?.workflow_run?.id
  return runId ? receiptsAmong([...found, ...(await listWithRest(github, runId))]) : found
}

/**
 * Returns the reason why this receipt may be stale, if a re-run gives one. "Re-run all jobs" deletes a run's artifacts,
 * which may have included a newer receipt.
 */
async function staleReasonFromReruns(github: GitHub, receipt: RestArtifact): Promise<string | undefined> {
  const { runId, attempt, pullRequest } = github.event
  const deleted = (id: number): string => `run ${id} was run again, which may have deleted a later receipt`
  if (attempt > 1 && !pullRequest && runId !== receipt.workflow_run?.id) return deleted(runId)
  try {
    const id = await findRerun(github, receipt)
    return id === undefined ? undefined : deleted(id)
  } catch (error) {
    // A local emulator of GitHub's runner may not implement the list of runs.
    return asObject(error).status === 404 ? undefined : `the runs since then could not be listed (${causeOf(error)})`
  }
}

/**
 * Finds a run that was re-run after the receipt was stored. It searches only the current workflow and the workflow that
 * stored the receipt, because no other workflow is known to use this action.
 */
async function findRerun(github: GitHub, { workflow_run, createdAt }: RestArtifact): Promise<number | undefined> {
  const api = await github.api()
  const { listWorkflowRuns } = api.rest.actions
  const getRun = (run_id: number): Promise<{ id: number; workflow_id?: number; event: string }> =>
    github.call(rest => rest.actions.getWorkflowRun({ ...github.repo, run_id }))
  const { runId } = github.event
  const [storingRun, current] = await Promise.all([getRun(workflow_run?.id ?? runId), getRun(runId)])
  const created = `>=${new Date(Number(createdAt) - RERUN_WINDOW_MS).toISOString().slice(0, 10)}`
  const runs = await Promise.all(
    [...new Set([storingRun.workflow_id, current.workflow_id])].map((workflow_id = 0) =>
      retrying(() => api.paginate(listWorkflowRuns, { ...github.repo, workflow_id, created, per_page: PAGE_SIZE }))
    )
  )
  const mayPublish = (event: string): boolean =>
    event === storingRun.event || !/^(pull_request|merge_group)/.test(event)
  const reruns = runs.flat().filter(({ id, run_attempt = 1 }) => run_attempt > 1 && id !== storingRun.id)
  const isLater = (time = ''): boolean => Date.parse(time) >= Number(createdAt)
  return reruns.find(({ event, run_started_at }) => mayPublish(event) && isLater(run_started_at))?.id
}
