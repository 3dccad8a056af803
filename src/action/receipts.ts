import { join, posix } from 'node:path'
import { RECEIPT_FILE } from '../ci/present.js'
import { receiptScope } from '../receipt/receipt.js'
import { downloadVerified, OWN_ARTIFACTS } from './download.js'
import { type GitHub, isFromOwnRun } from './github.js'
import type { Inputs } from './inputs.js'

const PAGES_SEARCHED = 5
const PAGE_SIZE = 100

interface Search {
  newest?: { id: number; digest?: string | null; workflow_run?: { id?: number } | null }
  isLastPage: boolean
}

export function receiptArtifactName({ settings, manifest }: Inputs): string {
  return `${OWN_ARTIFACTS}receipt-${receiptScope(settings.dispatcherUrl, posix.normalize(manifest))}`
}

/** Downloads the newest receipt artifact of this name into `folder`, and gives the path of its file. */
export async function downloadReceipt(github: GitHub, name: string, folder: string): Promise<string | undefined> {
  if (github.artifactsUnavailable || !github.hasToken) return undefined
  const api = await github.api()
  const search = async (query: { page: number } | { name: string }): Promise<Search> => {
    const { data } = await api.rest.actions.listArtifactsForRepo({ ...github.repo, per_page: PAGE_SIZE, ...query })
    // A fork's run can upload anything under any name.
    const [newest] = data.artifacts
      .filter(artifact => artifact.name.startsWith(name) && !artifact.expired && isFromOwnRun(artifact))
      .sort((a, b) => Date.parse(b.created_at ?? '') - Date.parse(a.created_at ?? '') || b.id - a.id)
    return { newest, isLastPage: data.artifacts.length < PAGE_SIZE }
  }
  // The list starts with the newest. Its filter takes only whole names, which would miss the suffix of a re-run.
  let found = await search({ page: 1 })
  const isOpen = ({ newest, isLastPage }: Search): boolean => !newest && !isLastPage
  for (let page = 2; page <= PAGES_SEARCHED && isOpen(found); page++) found = await search({ page })
  if (isOpen(found)) found = await search({ name })
  if (!found.newest) return undefined
  await downloadVerified(github, found.newest, found.newest.workflow_run?.id, folder)
  return join(folder, RECEIPT_FILE)
}
