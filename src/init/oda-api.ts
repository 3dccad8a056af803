// Detects code that already publishes with oda_api. Its products have their own ids, so a new manifest would duplicate
// them.

import { codeOf } from '../notebook/cell.js'
import { statementsOf } from '../notebook/python-tokens.js'
import { tryOrUndefined } from '../workspace/disk.js'
import type { Repository } from './repository.js'

/** The methods with which oda_api changes the gallery. */
const POSTS = /^((post|delete)_\w+_(to|from)_gallery\w*|update_source_with_name|update_observation_with_title)$/
const POSTS_PRODUCT = 'post_data_product_to_gallery'

export function postsToGallery(code: string): boolean {
  return statementsOf(code).some(({ tokens }) => tokens.some(token => POSTS.test(token)))
}

/** The scripts and notebooks that post products through oda_api. */
export function findPostingCode(repository: Repository): string[] {
  const posts = (path: string): boolean => {
    // Searching is much cheaper than parsing. Zero bytes are removed so that the search also works in UTF-16.
    const text = repository.read(path)
    if (!text.replaceAll('\0', '').includes(POSTS_PRODUCT)) return false
    const code = path.endsWith('.py') ? text : codeOf(repository.readNotebook(path).cells)
    return code.includes(POSTS_PRODUCT) && postsToGallery(code)
  }
  return repository.files.filter(path => /\.(py|ipynb)$/.test(path) && tryOrUndefined(() => posts(path)))
}
