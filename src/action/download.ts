import { createHash } from 'node:crypto'
import { createReadStream, mkdirSync, readdirSync, rmSync } from 'node:fs'
import { join, relative } from 'node:path'
import pLimit from 'p-limit'
import { asObject } from '../common/json.js'
import { getOrCreate } from '../common/maps.js'
import type { Problems } from '../common/problems.js'
import { count, listSome, quote } from '../common/text.js'
import { nameMatcher } from '../workspace/pattern.js'
import { causeOf, retrying } from './errors.js'
import type { GitHub } from './github.js'
import type { Artifact } from './run-artifacts.js'

const DOWNLOADS_AT_ONCE = 4
/** The names of the receipts and previews that this action uploads start with this. */
export const OWN_ARTIFACT_PREFIX = 'mmoda-gallery-'

const HOW_TO_REMAKE = 'Re-run all jobs of the run that made it, or start a new one.'

interface DownloadRequest {
  available: Artifact[]
  patterns: string[]
  runId?: number
  /** The folder of the workspace in which the manifest expects the files. */
  target: string
  /** The folder that the files are actually downloaded to, outside the workspace. */
  folder: string
}

/** Downloads the artifacts. Returns a map from each file's path in the workspace to its actual path on disk. */
export async function downloadArtifacts(
  github: GitHub,
  { available, patterns, runId, target, folder }: DownloadRequest,
  problems: Problems,
  log: (line: string) => void
): Promise<Map<string, string>> {
  const chosen = choose(available, patterns, github.event.attempt > 1, problems)
  if (problems.failed) return new Map()

  log(`Downloading ${count(chosen.length, 'artifact')}: ${listSome(chosen.map(({ name }) => name))}`)
  const folderOf = ({ id }: Artifact): string => join(folder, String(id))
  await pLimit(DOWNLOADS_AT_ONCE).map(chosen, artifact =>
    downloadVerified(github, artifact, runId, folderOf(artifact)).catch((error: unknown) => {
      const isGone = asObject(error).status === 410
      problems.error(
        isGone
          ? expired(artifact)
          : `artifacts: ${quote(artifact.name)} could not be downloaded: ${causeOf(error)}. Run again.`
      )
    })
  )
  return problems.failed ? new Map() : merge(chosen, folderOf, target, problems)
}

/** Downloads one artifact, and throws if its digest does not match. The artifact library only reports a mismatch. */
export async function downloadVerified(
  github: GitHub,
  { id, digest }: Artifact,
  runId: number | undefined,
  path: string
): Promise<void> {
  const { client, scope } = await github.artifacts(runId)
  const { digestMismatch } = await retrying(() => {
    rmSync(path, { recursive: true, force: true })
    mkdirSync(path, { recursive: true })
    return client.downloadArtifact(id, { ...scope, path, expectedHash: digest ?? undefined })
  })
  if (digestMismatch) throw new Error('its digest does not match, so the download is incomplete or was changed')
}

function expired({ name }: Artifact): string {
  const cause = 'GitHub deletes artifacts after their retention-days'
  return `artifacts: ${quote(name)} has expired, since ${cause}. ${HOW_TO_REMAKE}`
}

function choose(artifacts: Artifact[], patterns: string[], isRerun: boolean, problems: Problems): Artifact[] {
  const available = artifacts.toSorted((a, b) => (a.name < b.name ? -1 : 1))
  const chosen = new Set<Artifact>()
  for (const pattern of patterns) {
    const matches = nameMatcher(pattern)
    const found = available.filter(
      ({ name }) => name === pattern || (matches(name) && !name.startsWith(OWN_ARTIFACT_PREFIX))
    )
    for (const artifact of found) chosen.add(artifact)
    if (found.length === 0) {
      const names = listSome(available.map(({ name }) => name))
      const orExpired = isRerun ? ` It may also have expired since the first attempt. ${HOW_TO_REMAKE}` : ''
      problems.error(
        `artifacts: none matches ${quote(pattern)}. The run has: ${names}. Check the name, and that this job's ` +
          `"needs" names the job that uploads the artifact.${orExpired}`
      )
    }
  }
  for (const artifact of chosen) if (artifact.expired) problems.error(expired(artifact))
  // The artifact library writes an artifact's name to the log unescaped, and the runner would read ##[ as the start of
  // a command.
  for (const { name } of chosen) {
    if (name.includes('##[')) problems.error(`artifacts: ${quote(name)} has a log command in its name. Rename it.`)
  }
  return [...chosen]
}

async function merge(
  artifacts: Artifact[],
  folderOf: (artifact: Artifact) => string,
  target: string,
  problems: Problems
): Promise<Map<string, string>> {
  const overlay = new Map<string, string>()
  const owners = new Map<string, string>()
  // Every job of a matrix may upload the same file. Each copy is compared with the first, whose hash is cached here.
  const hashes = new Map<string, Promise<string>>()
  for (const artifact of artifacts) {
    for (const path of filesUnder(folderOf(artifact))) {
      const inside = relative(folderOf(artifact), path)
      const seenAt = join(target, inside)
      const earlier = overlay.get(seenAt)
      if (!earlier) {
        overlay.set(seenAt, path)
        owners.set(seenAt, artifact.name)
      } else if ((await getOrCreate(hashes, earlier, () => sha256(earlier))) !== (await sha256(path))) {
        const both = `${quote(owners.get(seenAt) ?? '')} and ${quote(artifact.name)}`
        problems.error(
          `artifacts: ${both} both hold ${inside}, with different contents. Let each job write its own file names.`
        )
      }
    }
  }
  return overlay
}

/** Lists only regular files, so that a symbolic link cannot lead out of the artifact. */
function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap(entry => {
    const path = join(folder, entry.name)
    return entry.isDirectory() ? filesUnder(path) : entry.isFile() ? [path] : []
  })
}

async function sha256(path: string): Promise<string> {
  const hash = createHash('sha256')
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer)
  return hash.digest('hex')
}
