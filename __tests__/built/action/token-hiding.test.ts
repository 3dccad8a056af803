// The layers of the action that hide the token. Each test gets past all but one of them.
import { expect, test } from 'vitest'
import { TOKEN } from '../../support/gallery.js'
import { setUpRunner } from '../../support/runner.js'

const SIGNATURE = TOKEN.split('.')[2]

test("in the action's own lines of the log", async () => {
  const { run, gallery } = await setUpRunner()
  const { stdout } = await run({ inputs: { 'dispatcher-url': `${gallery.url}/${SIGNATURE}` } })
  expect(stdout).toContain(`Dispatcher: ${gallery.url}/***`)
})

test('in the problems that come up before the run', async () => {
  const { run } = await setUpRunner()
  const { summary } = await run({ inputs: { retries: SIGNATURE } })
  expect(summary).toContain('not "\\*\\*\\*"')
})
