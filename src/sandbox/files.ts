import type { Context } from './context.js'
import { drupalError, UNEXPECTED_ERROR } from './refusal.js'
import type { StoredFile } from './store.js'

const LONGEST_NAME_BYTES = 255

/** Gives a post's files by group. They are stored first, so even a post that fails leaves them behind. */
export async function storeFiles({ files, store, call }: Context): Promise<Partial<Record<string, StoredFile[]>>> {
  const groups: Partial<Record<string, StoredFile[]>> = {}
  for (const [part, upload] of files) {
    if (Buffer.byteLength(upload.name) > LONGEST_NAME_BYTES) throw drupalError(UNEXPECTED_ERROR)
    const group = part === 'img' ? 'image' : (/^(fits|html|yaml)_file/.exec(part)?.[1] ?? 'unused')
    const stored = await call(() => store.addFile(upload))
    groups[group] = [...(groups[group] ?? []), stored]
  }
  return groups
}
