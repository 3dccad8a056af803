import { randomUUID } from 'node:crypto'
import { copyFileSync } from 'node:fs'
import { dirname, extname, join } from 'node:path'
import { messageOf } from '../common/problems.js'
import type { Saved } from '../receipt/store.js'
import { causeOf, retrying } from './errors.js'
import { runUrl } from './event.js'
import type { GitHub } from './github.js'

interface Upload {
  name: string
  path: string
  /** Uploads the file without a zip, so that its link opens in a browser. */
  skipArchive?: boolean
  retentionDays?: number
  /** Tells the user another way to get the file, if the upload fails. */
  fallbackAdvice: string
}

export function nameInAttempt(name: string, attempt: number): string {
  return attempt > 1 ? `${name}-attempt-${attempt}` : name
}

/**
 * Uploads one file, and returns the artifact's id and link. The name gets a suffix in a re-run, or if this run already
 * has an artifact of that name.
 */
export async function uploadFile(github: GitHub, { name, path, fallbackAdvice, ...options }: Upload): Promise<Saved> {
  const upload = async (fullName: string): Promise<Saved> => {
    const { client } = await github.artifacts()
    // An unzipped artifact is named after its file.
    const file = options.skipArchive ? join(dirname(path), fullName + extname(path)) : path
    if (file !== path) copyFileSync(path, file)
    const { id } = await client.uploadArtifact(fullName, [file], dirname(file), options)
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
    throw new Error(`${causeOf(error)}. ${fallbackAdvice}`.trim(), { cause: error })
  }
}
