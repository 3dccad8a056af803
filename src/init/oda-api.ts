// Detects code that already publishes with oda_api. Its products have their own ids, so a new manifest would duplicate
// them.

import { asObject, parseJson } from '../common/json.js'
import { codeOf, readCells } from '../notebook/cell.js'
import { statementsOf } from '../notebook/python-tokens.js'
import { isForTests, type Repository } from './repository.js'

/** The methods with which oda_api changes the gallery. */
const POSTS = /^((post|delete)_\w+_(to|from)_gallery\w*|update_source_with_name|update_observation_with_title)$/

export function postsToGallery(code: string): boolean {
  return statementsOf(code).some(({ tokens }) => tokens.some(token => POSTS.test(token)))
}

/** The scripts and notebooks that post products through oda_api. */
export function findPostingCode(repository: Repository): string[] {
  return repository.files.filter(path => {
    const text = /\.(py|ipynb)$/.test(path) && !isForTests(path) ? repository.read(path) : ''
    if (!text.includes('post_data_product_to_gallery')) return false
    return postsToGallery(path.endsWith('.py') ? text : codeOf(readCells(asObject(parseJson(text)))))
  })
}
