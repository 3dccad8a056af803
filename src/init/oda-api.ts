// Detects code that already publishes with oda_api. Its products have their own ids, so a new manifest would duplicate
// them.

import { codeOf } from '../notebook/cell.js'
import { statementsOf } from '../notebook/python-tokens.js'
import { tryOrUndefined } from '../workspace/disk.js'
import type { Repository } from './repository.js'

/** The methods with which oda_api changes the gallery. */
const POSTS = /^((post|delete)_\w+_(to|from)_gallery\w*|update_source_with_name|update_observation_with_title)$/

export function postsToGallery(code: string): boolean {
  return statementsOf(code).some(({ tokens }) => tokens.some(token => POSTS.test(token)))
}

/** The scripts and notebooks that post products through oda_api. */
export function findPostingCode(repository: Repository): string[] {
  const posts = (path: string): boolean => {
    const code = path.endsWith('.py') ? repository.read(path) : codeOf(repository.readNotebook(path).cells)
    return code.includes('post_data_product_to_gallery') && postsToGallery(code)
  }
  return repository.files.filter(path => /\.(py|ipynb)$/.test(path) && tryOrUndefined(() => posts(path)))
}
