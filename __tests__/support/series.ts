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
/** The receipt does not show who created an observation that only products have named, so listing it is warned of once. */
export const FIRST_LISTING = 'erases its text'
export const skipping = (site = {}) => startSeries(site, { skipUnchanged: true })

/** A receipt as the releases wrote it that knew none of these keys. */
export const older = receipt =>
  JSON.parse(
    JSON.stringify(receipt, (key, value) => (['stored_name', 'set_by_others'].includes(key) ? undefined : value))
  )
