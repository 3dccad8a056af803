import { randomUUID } from 'node:crypto'
import { copyFileSync } from 'node:fs'
import { dirname, extname, join } from 'node:path'
import { messageOf } from '../common/problems.js'
import { causeOf, retrying } from './errors.js'
import { runUrl } from './event.js'
import type { GitHub } from './github.js'

const PAGE_RETENTION_DAYS = 14

interface Upload {
  name: string
  path: string
  /** A page is uploaded without a zip, so that its link opens it, and is not kept long. */
  isPage?: boolean
  /** What to tell the user if it fails. */
  otherWay: string
}

interface Uploaded {
  id: string
  url: string
}

export function nameInAttempt(name: string, attempt: number): string {
  return attempt > 1 ? `${name}-attempt-${attempt}` : name
}

/** Uploads one file and gives its id and link. A re-run, or a name that is taken in this run, gets a suffix. */
export async function uploadFile(github: GitHub, { name, path, isPage, otherWay }: Upload): Promise<Uploaded> {
  const upload = async (fullName: string): Promise<Uploaded> => {
    const { client } = await github.artifacts()
    // Without a zip, the artifact takes the name of its file.
    const file = isPage ? join(dirname(path), fullName + extname(path)) : path
    if (isPage) copyFileSync(path, file)
    // The library warns if it is asked for more days than the repository allows.
    const retentionDays = Math.min(PAGE_RETENTION_DAYS, Number(process.env.GITHUB_RETENTION_DAYS) || Infinity)
    const options = isPage ? { skipArchive: true, retentionDays } : {}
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
    throw new Error(`${causeOf(error)}. ${otherWay}`.trim(), { cause: error })
  }
}
