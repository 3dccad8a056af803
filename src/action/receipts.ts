import { join, posix } from 'node:path'
import type { FetchedReceipt } from '../ci/host.js'
import { RECEIPT_FILE } from '../ci/present.js'
import { receiptScope } from '../receipt/receipt.js'
import { downloadVerified, OWN_ARTIFACTS } from './download.js'
import { retrying } from './errors.js'
import { type GitHub, isFromOwnRun } from './github.js'
import type { Inputs } from './inputs.js'
import { type ListedArtifact, listWithRest, oldestFirst, withTime } from './run-artifacts.js'
import { nameInAttempt } from './upload.js'

const PAGE_SIZE = 100
const ATTEMPTS_SEARCHED = 10

export function receiptArtifactName({ settings, manifest }: Inputs): string {
  return `${OWN_ARTIFACTS}receipt-${receiptScope(settings.dispatcherUrl, posix.normalize(manifest))}`
}

/** Downloads the newest receipt artifact of this name into `folder`. */
export async function downloadReceipt(
  github: GitHub,
  name: string,
  folder: string
): Promise<FetchedReceipt | undefined> {
  if (github.artifactsUnavailable || !github.hasToken) return undefined
  const artifact = await findReceipt(github, name)
  if (!artifact) return undefined
  const runId = artifact.workflow_run?.id
  await downloadVerified(github, artifact, runId, folder)
  return { path: join(folder, RECEIPT_FILE), runId }
}

async function findReceipt(github: GitHub, name: string): Promise<ListedArtifact | undefined> {
  const api = await github.api()
  const list = async (query: { name?: string }): Promise<ListedArtifact[]> => {
    const request = { ...github.repo, per_page: PAGE_SIZE, ...query }
    const { data } = await retrying(() => api.rest.actions.listArtifactsForRepo(request))
    return data.artifacts.map(withTime)
  }
  // A fork's run can upload anything under any name.
  const newest = (artifacts: ListedArtifact[]): ListedArtifact | undefined =>
    artifacts
      .filter(artifact => artifact.name.startsWith(name) && !artifact.expired && isFromOwnRun(artifact))
      .sort(oldestFirst)
      .at(-1)

  const latest = await list({})
  if (latest.length < PAGE_SIZE) return newest(latest)

  // There may be thousands more. The list's filter takes only whole names, so each attempt's name is asked for.
  const names = Array.from({ length: ATTEMPTS_SEARCHED }, (_, index) => nameInAttempt(name, index + 1))
  const named = await Promise.all(names.map(name => list({ name })))
  const found = newest([...latest, ...named.flat()])
  // A later upload of the same run has a suffix that cannot be guessed.
  const runId = found?.workflow_run?.id
  return found && runId ? newest([found, ...(await listWithRest(github, runId))]) : found
}
