import type { CiOptions, Comment } from '../ci/host.js'
import { shortDigest } from '../common/digest.js'
import { asObject, asText, type JsonObject } from '../common/json.js'
import { callGitLab, listFromGitLab, retrying, withAdvice } from './api.js'
import type { Pipeline } from './pipeline.js'

/** GitLab accepts a million characters, but is slow to display a note that long. */
const NOTE_BYTES = 250_000
const TOKEN_NEEDS = 'an access token with the scope "api" and the role Reporter'
const NO_TOKEN =
  'GITLAB_TOKEN is not set, or is protected and so not passed to merge request pipelines. The note is optional, and ' +
  `a job's own token cannot write it. To get the note, set GITLAB_TOKEN to ${TOKEN_NEEDS}.`

/** The single note that this job creates on the merge request, and updates in later pipelines. */
export function mergeRequestNote(pipeline: Pipeline, iid: string, { manifest, settings }: CiOptions): Comment {
  const { api, project, jobName, jobUrl } = pipeline
  const markerOf = (job: string): string =>
    `<!-- mmoda-gallery-action ${shortDigest(JSON.stringify([job, manifest, settings.only, settings.dispatcherUrl]))} -->`
  const marker = markerOf(jobName)
  // Older starter pipelines named their jobs without the prefix. Matching that name too lets a project add the prefix
  // and keep its existing notes.
  const formerMarker = markerOf(jobName.replace(/^mmoda-gallery-/, ''))
  const notes = `${api.url}/projects/${project.id}/merge_requests/${iid}/notes`
  const headers = { 'private-token': api.notesToken }

  /** This job's note, if it exists. Anyone can paste the marker, so the author is checked too. */
  const findOwn = async (): Promise<JsonObject | undefined> => {
    let user: unknown
    let former: JsonObject | undefined
    for await (const note of listFromGitLab(notes, headers)) {
      const found = [marker, formerMarker].find(start => asText(note.body)?.startsWith(start))
      if (!found) continue
      user ??= (await callGitLab(`${api.url}/user`, { headers })).id
      if (asObject(note.author).id !== user) continue
      if (found === marker) return note
      former ??= note
    }
    return former
  }

  const write: Comment['write'] = async (markdown, mustStay) => {
    if (!api.notesToken) throw new Error(NO_TOKEN)
    const body = JSON.stringify({ body: `${marker}\n${markdown}` })
    const call = { headers: { ...headers, 'content-type': 'application/json' }, body }
    // Each retry lists the notes again, because GitLab may have created the note even though its reply was lost.
    return retrying(async () => {
      const own = await findOwn()
      if (own && mustStay(asText(own.body) ?? '')) return false
      await callGitLab(own ? `${notes}/${asText(own.id)}` : notes, { ...call, method: own ? 'PUT' : 'POST' })
      return true
    }).catch(withAdvice(`GITLAB_TOKEN must be ${TOKEN_NEEDS}, and must not have expired.`))
  }
  return { maxBytes: NOTE_BYTES, fullReport: { name: "the job's log", link: { text: 'Job', url: jobUrl } }, write }
}
