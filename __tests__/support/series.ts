// Entries, manifests and expectations for tests that publish to one gallery several times.
import { expect } from 'vitest'
import { startSeries } from './gallery.js'

export const CLEAN = { errors: [], warnings: [] }
export const MARCH = { T1: '2022-03-01', T2: '2022-03-02' }
export const JULY = { T1: '2023-07-01', T2: '2023-07-09' }
export const p = (keys = {}) => ({ product_id: 'p', product_title: 'P', ...keys })
export const q = (keys = {}) => ({ product_id: 'q', product_title: 'Q', ...keys })
export const listing = (observations, products = []) => JSON.stringify({ observations, products })
export const warned = (...texts) => ({ errors: [], warnings: texts.map(text => expect.stringContaining(text)) })
/**
 * Part of the warning that comes once, when an observation that only products have named is first listed under
 * `observations`. The receipt does not show who created it, so it might be somebody else's.
 */
export const FIRST_LISTING = 'erases its text'
export const skipping = (site = {}) => startSeries(site, { skipUnchanged: true })

/** The receipt as an earlier release wrote it, without `stored_name` and `set_by_others`. */
export const older = receipt =>
  JSON.parse(
    JSON.stringify(receipt, (key, value) => (['stored_name', 'set_by_others'].includes(key) ? undefined : value))
  )
