import { createGunzip } from 'node:zlib'
import { InputError } from '../common/problems.js'

export class DamagedGzip extends InputError {
  constructor() {
    super('is a damaged or incomplete gzip file.')
  }
}

/**
 * Decompresses a gzip stream. Each input chunk is fully consumed before the next is requested, so the chunks may share
 * one buffer.
 */
export async function* gunzipped(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 256 * 1024 })
  const feed = async (): Promise<void> => {
    for await (const chunk of packed) {
      if (gunzip.destroyed) return
      await new Promise(resolve => {
        gunzip.once('close', resolve).write(chunk, () => resolve(gunzip.off('close', resolve)))
      })
    }
    gunzip.end()
  }
  const feeding = feed().catch((error: Error) => gunzip.destroy(error))
  try {
    yield* gunzip
  } catch (error) {
    throw error instanceof InputError ? error : new DamagedGzip()
  } finally {
    gunzip.destroy()
    await feeding
  }
}
