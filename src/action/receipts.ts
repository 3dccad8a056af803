import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { isAbsolute, join, posix } from 'node:path'
import { asObject } from '../common/json.js'
import { DAY_MS } from '../common/mjd.js'
import { receiptScope } from '../receipt/receipt.js'
import { type Fetched, NoStoreAccess, RECEIPT_FILE, type ReceiptStore, type Stage } from '../receipt/store.js'
import { isInside, relativePosix } from '../workspace/workspace.js'
import { downloadVerified, OWN_ARTIFACTS } from './download.js'
import { causeOf, explain, isRefusal, retrying } from './errors.js'
import { type GitHub, isFromOwnRun } from './github.js'
import type { Inputs } from './inputs.js'
import { type ListedArtifact, listWithRest, oldestFirst, withTime } from './run-artifacts.js'
import { nameInAttempt, uploadFile } from './upload.js'

const PAGE_SIZE = 100
const ATTEMPTS_SEARCHED = 10
/** GitHub lets a run be repeated for this long after it first started. */
const RERUN_WINDOW_MS = 30 * DAY_MS

/** Keeps the receipts as workflow artifacts. Their files pass through `folder`. */
export function artifactStore(github: GitHub, inputs: Inputs, root: string, folder: string): ReceiptStore {
  const { manifest, settings } = inputs
  const isReadable = !github.artifactsUnavailable && github.hasToken
  // Runners have their workspaces in different places, so an absolute path must not decide where receipts are kept.
  const asWritten = receiptScope(settings.dispatcherUrl, posix.normalize(manifest))
  const isInWorkspace = isAbsolute(manifest) && isInside(root, manifest)
  const scope = isInWorkspace ? receiptScope(settings.dispatcherUrl, relativePosix(root, manifest)) : asWritten
  const fetch = async (): Promise<Fetched> => {
    const stored = await listReceipts(github, scope)
    const [older] = scope === asWritten ? [] : await listReceipts(github, asWritten)
    const isOlderLast = older && (!stored[0] || oldestFirst(stored[0], older) < 0)
    const found = await download(github, isOlderLast ? older : stored[0], join(folder, 'previous'))
    const doubt = isOlderLast ? 'an earlier release kept a separate one for each place of the workspace' : found.doubt
    return { ...found, ids: idsOf(stored), doubt }
  }
  const failToRead = (error: unknown): never => {
    const message = explain(error, 'Finding it takes the permission "actions: read"; or set previous-receipt: none.')
    throw new (isRefusal(error) ? NoStoreAccess : Error)(message, { cause: error })
  }
  return {
    fetch: async () => (isReadable ? fetch().catch(failToRead) : {}),
    list: async () => (isReadable ? idsOf(await listReceipts(github, scope).catch(failToRead)) : undefined),
    save(text, stage) {
      const path = join(folder, stage, RECEIPT_FILE)
      mkdirSync(join(folder, stage), { recursive: true })
      writeFileSync(path, text)
      const otherWay = stage === 'final' ? 'It is at the receipt-path output.' : ''
      return uploadFile(github, { name: artifactName(scope, stage), path, otherWay })
    }
  }
}

function artifactName(scope: string, stage: Stage): string {
  return `${OWN_ARTIFACTS}${stage === 'final' ? 'receipt' : 'pending'}-${scope}`
}

function idsOf(artifacts: ListedArtifact[]): string[] {
  return artifacts.map(({ id }) => String(id))
}

async function download(github: GitHub, newest: ListedArtifact | undefined, folder: string): Promise<Fetched> {
  // An older one does not stand in for one that has expired, since it lacks that run's posts.
  if (!newest || newest.expired) return {}
  const runId = newest.workflow_run?.id
  const [doubt] = await Promise.all([doubtFromReruns(github, newest), downloadVerified(github, newest, runId, folder)])
  return { text: readFileSync(join(folder, RECEIPT_FILE), 'utf8'), runId, doubt }
}

/** Newest first. */
async function listReceipts(github: GitHub, scope: string): Promise<ListedArtifact[]> {
  const names = [artifactName(scope, 'final'), artifactName(scope, 'pending')]
  const api = await github.api()
  const list = async (query: { name?: string }): Promise<ListedArtifact[]> => {
    const request = { ...github.repo, per_page: PAGE_SIZE, ...query }
    const { data } = await retrying(() => api.rest.actions.listArtifactsForRepo(request))
    return data.artifacts.map(withTime)
  }
  // A fork's run can upload anything under any name.
  const receiptsAmong = (artifacts: ListedArtifact[]): ListedArtifact[] =>
    [...new Map(artifacts.map(artifact => [artifact.id, artifact])).values()]
      .filter(artifact => names.some(name => artifact.name.startsWith(name)) && isFromOwnRun(artifact))
      .sort(oldestFirst)
      .reverse()

  const latest = await list({})
  if (latest.length < PAGE_SIZE) return receiptsAmong(latest)

  // There may be thousands more. The list's filter takes only whole names, so each attempt's name is asked for.
  const attempts = Array.from({ length: ATTEMPTS_SEARCHED }, (_, index) => index + 1)
  const named = await Promise.all(
    names.flatMap(name => attempts.map(attempt => list({ name: nameInAttempt(name, attempt) })))
  )
  const found = receiptsAmong([...latest, ...named.flat()])
  // A second upload in one run gets a random suffix, which the filter cannot find, so that run's artifacts are all
  // listed.
  const runId = found[0]?.workflow_run?.id
  return runId ? receiptsAmong([...found, ...(await listWithRest(github, runId))]) : found
}

/** "Re-run all jobs" deletes a run's artifacts, and with them any receipt that was newer than this one. */
async function doubtFromReruns(github: GitHub, receipt: ListedArtifact): Promise<string | undefined> {
  const { runId, attempt, pullRequest } = github.event
  const deleted = (id: number): string => `run ${id} was run again, which may have deleted a later one`
  if (attempt > 1 && !pullRequest && runId !== receipt.workflow_run?.id) return deleted(runId)
  try {
    const id = await findRerun(github, receipt)
    return id === undefined ? undefined : deleted(id)
  } catch (error) {
    // A local imitation of GitHub's runner may have no list of runs.
    return asObject(error).status === 404 ? undefined : `the runs since then could not be listed (${causeOf(error)})`
  }
}

/**
 * Finds a run that was re-run after the receipt was stored. Only the receipt's workflow and this one are searched,
 * since no other is known to use this action.
 */
async function findRerun(github: GitHub, { workflow_run, createdAt }: ListedArtifact): Promise<number | undefined> {
  const api = await github.api()
  const { getWorkflowRun, listWorkflowRuns } = api.rest.actions
  const [maker, current] = await Promise.all(
    [workflow_run?.id ?? github.event.runId, github.event.runId].map(
      async run_id => (await retrying(() => getWorkflowRun({ ...github.repo, run_id }))).data
    )
  )
  const created = `>=${new Date(Number(createdAt) - RERUN_WINDOW_MS).toISOString().slice(0, 10)}`
  const runs = await Promise.all(
    [...new Set([maker?.workflow_id, current?.workflow_id])].map((workflow_id = 0) =>
      retrying(() => api.paginate(listWorkflowRuns, { ...github.repo, workflow_id, created, per_page: PAGE_SIZE }))
    )
  )
  const mayPublish = (event: string): boolean => event === maker?.event || !/^(pull_request|merge_group)/.test(event)
  return runs.flat().find(({ id, event, run_attempt = 1, run_started_at = '' }) => {
    return run_attempt > 1 && id !== maker?.id && mayPublish(event) && Date.parse(run_started_at) >= Number(createdAt)
  })?.id
}
