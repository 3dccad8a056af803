import { asObject, asText } from '../common/json.js'
import { InputError } from '../common/problems.js'
import { causeOf, explain, retrying } from './errors.js'
import type { GitHub } from './github.js'

export interface Artifact {
  id: number
  name: string
  digest?: string | null
  createdAt?: Date
  expired?: boolean
}

/** The artifacts that a run has uploaded. */
export interface RunArtifacts {
  /** Only the newest artifact of each name, because a re-run adds its artifacts to those of earlier attempts. */
  artifacts: Artifact[]
  isFork: boolean
  /** The commit that the run used. Undefined for the current run. */
  commit?: string
}

/** @param runId undefined for this run */
export async function listRunArtifacts(github: GitHub, runId: number | undefined): Promise<RunArtifacts> {
  try {
    const run = await (runId ? ofOtherRun(github, runId) : ofThisRun(github))
    const byName = new Map(run.artifacts.toSorted(oldestFirst).map(artifact => [artifact.name, artifact]))
    return { ...run, artifacts: [...byName.values()] }
  } catch (error) {
    throw new InputError(
      runId
        ? `artifacts: the artifacts of run ${runId} cannot be listed: ` +
            explain(error, 'Check artifacts-run-id, and give the job the permission "actions: read".')
        : `artifacts: the artifacts of this run cannot be listed: ${causeOf(error)}. ` +
            'Run again, or download them in an earlier step.'
    )
  }
}

/** GitHub does not assign ids in chronological order, so they only break ties. */
export function oldestFirst(a: Artifact, b: Artifact): number {
  return Number(a.createdAt ?? 0) - Number(b.createdAt ?? 0) || a.id - b.id
}

/** Adds `createdAt`, as the artifact library provides it, to an artifact returned by the REST API. */
export function withCreatedAt<T extends { created_at: string | null }>(artifact: T): T & { createdAt: Date } {
  return { ...artifact, createdAt: new Date(artifact.created_at ?? 0) }
}

async function ofThisRun(github: GitHub): Promise<RunArtifacts> {
  const { client } = await github.artifacts()
  const { artifacts } = await retrying(() => client.listArtifacts())
  return { artifacts, isFork: false }
}

/**
 * Queries the REST API directly, because the artifact library does not say who made an artifact or whether it has
 * expired.
 */
async function ofOtherRun(github: GitHub, runId: number): Promise<RunArtifacts> {
  const listed = await listWithRest(github, runId)
  const trigger = asObject(github.event.payload.workflow_run)
  return {
    artifacts: listed,
    isFork: listed.some(artifact => artifact.workflow_run && !isFromOwnRun(artifact)),
    commit: listed[0]?.workflow_run?.head_sha ?? (trigger.id === runId ? asText(trigger.head_sha) : undefined)
  }
}

export interface RestArtifact extends Artifact {
  workflow_run?: { id?: number; repository_id?: number; head_repository_id?: number; head_sha?: string } | null
}

/**
 * Whether an artifact was made by this repository's own code, and not by a fork's. GitHub records for each artifact
 * which repository its run took the code from.
 */
export function isFromOwnRun({ workflow_run: run }: RestArtifact): boolean {
  return run?.repository_id !== undefined && run.repository_id === run.head_repository_id
}

export async function listWithRest(github: GitHub, runId: number): Promise<RestArtifact[]> {
  const listed: RestArtifact[] = []
  for (let page = 1; ; page++) {
    const query = { ...github.repo, run_id: runId, per_page: 100, page }
    const data = await github.call(rest => rest.actions.listWorkflowRunArtifacts(query))
    listed.push(...data.artifacts.map(withCreatedAt))
    if (data.artifacts.length === 0 || listed.length >= data.total_count) return listed
  }
}
