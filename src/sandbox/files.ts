import type { Context } from './context.js'
import { drupalError, invalid, UNEXPECTED_ERROR } from './refusal.js'
import type { Received } from './request.js'
import type { StoredFile } from './store.js'

const MAX_NAME_BYTES = 255
const SCRIPT_NAME = /\.(phar|php|pl|py|cgi|asp|js|htaccess|phtml)(\.|$)/i

/**
 * Stores a post's files, and returns them by group. Files are stored before the node, so even a failed post leaves them
 * behind.
 */
export async function storeFiles(context: Context): Promise<Partial<Record<string, StoredFile[]>>> {
  const groups: Partial<Record<string, StoredFile[]>> = {}
  for (const [part, upload] of context.files) {
    const group = part === 'img' ? 'image' : (/^(fits|html|yaml)_file/.exec(part)?.[1] ?? 'unused')
    groups[group] = [...(groups[group] ?? []), await storeFile(upload, context)]
  }
  return groups
}

/** Drupal picks a free name and then writes, with no lock. Another upload may take the name in between. */
function storeFile(upload: Received, { store, call }: Context): Promise<StoredFile> {
  if (Buffer.byteLength(upload.name) > MAX_NAME_BYTES) throw drupalError(UNEXPECTED_ERROR)
  if (upload.name.includes(':')) throw invalid('uri.0.value: This value should be of the correct primitive type.')
  if (SCRIPT_NAME.test(upload.name)) throw invalid('For security reasons, your upload has been rejected.')
  const file = { ...upload, name: store.freeName(upload.name) }
  return call(() => {
    if (store.overwrite(file) && store.site.noticesOverwrite) {
      throw invalid(`uri: The file public://${file.name} already exists. Enter a unique file URI.`)
    }
    return store.addFile(file)
  })
}
