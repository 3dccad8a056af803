import { randomUUID } from 'node:crypto'
import { dirname } from 'node:path'
import { messageOf } from '../common/problems.js'
import { causeOf, retrying } from './errors.js'
import { runUrl } from './event.js'
import type { GitHub } from './github.js'

export interface Uploaded {
  id: string
  url: string
}

export function nameInAttempt(name: string, attempt: number): string {
  return attempt > 1 ? `${name}-attempt-${attempt}` : name
}

/**
 * Uploads one file and gives its id and link. A re-run, or a name that is taken in this run, gets a suffix.
 * @param otherWay what to tell the user if it fails
 */
export async function uploadFile(github: GitHub, name: string, path: string, otherWay: string): Promise<Uploaded> {
  const upload = async (fullName: string): Promise<Uploaded> => {
    const { client } = await github.artifacts()
    const { id } = await client.uploadArtifact(fullName, [path], dirname(path))
    return { id: String(id), url: `${runUrl(github.event)}/artifacts/${id}` }
  }
  try {
    return await retrying(() =>
      upload(nameInAttempt(name, github.event.attempt)).catch((error: unknown) => {
        if (!/409|already exists/.test(messageOf(error))) throw error
        return upload(`${name}-${randomUUID().slice(0, 8)}`)
      })
    )
  } catch (error) {
    throw new Error(`${causeOf(error)}. ${otherWay}`.trim(), { cause: error })
  }
}
