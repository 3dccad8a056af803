import type { CiOptions, Comment } from '../ci/host.js'
import { shortDigest } from '../digest.js'
import { asList, asObject, asText, parseJson } from '../json.js'
import { callGitLab, retrying, withAdvice } from './api.js'
import type { Pipeline } from './pipeline.js'

/** GitLab takes a million characters, but is slow to show that many. */
const NOTE_BYTES = 250_000
const PAGE_SIZE = 100
const TOKEN_NEEDS = 'an access token with the scope "api" and the role Reporter'

/** The one note that this job keeps on the merge request. */
export function mergeRequestNote(pipeline: Pipeline, iid: string, { manifest, settings }: CiOptions): Comment {
  const { api, project, jobName, jobUrl } = pipeline
  const use = JSON.stringify([jobName, manifest, settings.only, settings.dispatcherUrl])
  const marker = `<!-- mmoda-gallery-action ${shortDigest(use)} -->`
  const notes = `${api.url}/projects/${project.id}/merge_requests/${iid}/notes`
  const headers = { 'private-token': api.notesToken }
  const get = async (url: string): Promise<unknown> => parseJson(await callGitLab(url, { headers }))

  /** Anyone can paste the marker, so the author has to be us. */
  const findOwn = async (): Promise<string | undefined> => {
    let user: unknown
    for (let page = 1; ; page++) {
      const listed = asList(await get(`${notes}?per_page=${PAGE_SIZE}&page=${page}`)).map(asObject)
      for (const { id, author } of listed.filter(({ body }) => asText(body)?.startsWith(marker))) {
        user ??= asObject(await get(`${api.url}/user`)).id
        if (asObject(author).id === user) return asText(id)
      }
      if (listed.length < PAGE_SIZE) return undefined
    }
  }

  const write = async (markdown: string): Promise<void> => {
    if (!api.notesToken) {
      throw new Error(`GITLAB_TOKEN is not set, and a job's own token cannot write notes. Set it to ${TOKEN_NEEDS}.`)
    }
    const body = JSON.stringify({ body: `${marker}\n${markdown}` })
    const call = { headers: { ...headers, 'content-type': 'application/json' }, body }
    // A retry looks again, since a note may have been made although the answer was lost.
    await retrying(async () => {
      const id = await findOwn()
      await callGitLab(id ? `${notes}/${id}` : notes, { ...call, method: id ? 'PUT' : 'POST' })
    }).catch(withAdvice(`GITLAB_TOKEN must be ${TOKEN_NEEDS}, and must not have expired.`))
  }
  return { maxBytes: NOTE_BYTES, elsewhere: { name: "the job's log", link: { text: 'Job', url: jobUrl } }, write }
}
