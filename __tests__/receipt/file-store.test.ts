import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Problems } from '../../src/common/problems.js'
import { Receipts } from '../../src/receipt/receipts.js'
import { makeReceipt } from '../../src/receipt/records.js'
import { fileStore } from '../../src/receipt/store.js'
import { tempFolder } from '../support/project.js'

const dispatcherUrl = 'http://127.0.0.1:9'
const record = { status: 'created', url: null, nid: '1', fields: {}, files: [] }
const receiptOf = commit => makeReceipt(dispatcherUrl, commit, [{ kind: 'product', id: 'p', name: 'p', record }])

test.each([2, 8])(
  '%i runs that check and then save at the same moment leave a receipt that skips nothing',
  async length => {
    const path = join(tempFolder(), 'state', 'receipt.json')
    const open = () => new Receipts(fileStore(path), 'auto', { dispatcherUrl, skipUnchanged: true })
    const runs = Array.from({ length }, open)
    await Promise.all(runs.map(run => run.read(new Problems())))
    await Promise.all(runs.map(run => run.checkForOverlap(new Problems())))
    await Promise.all(runs.map((run, n) => run.save(receiptOf(String(n)), 'final')))
    expect((await open().read(new Problems())).products).toMatchObject([{ unconfirmed: true }])
  }
)
