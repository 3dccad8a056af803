import { randomUUID } from 'node:crypto'
import { dirname } from 'node:path'
import { messageOf } from '../problems.js'
import { runUrl } from './event.js'
import type { GitHub } from './github.js'

/** Uploads one file and gives its link. A re-run, or a name that is taken in this run, gets a suffix. */
export async function uploadFile(github: GitHub, name: string, path: string): Promise<string> {
  const { client } = await github.artifacts()
  const { attempt } = github.event
  const upload = async (fullName: string): Promise<string> => {
    const { id } = await client.uploadArtifact(fullName, [path], dirname(path))
    return `${runUrl(github.event)}/artifacts/${id}`
  }
  try {
    return await upload(attempt > 1 ? `${name}-attempt-${attempt}` : name)
  } catch (error) {
    if (!/409|already exists/.test(messageOf(error))) throw error
    return upload(`${name}-${randomUUID().slice(0, 8)}`)
  }
}
