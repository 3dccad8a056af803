import fc from 'fast-check'
import { afterAll, vi } from 'vitest'
import { cleanUp } from './cleanup.js'

fc.configureGlobal({ seed: 1657, numRuns: 300 })
afterAll(async () => {
  await cleanUp()
  // Test files share a process. Each loads the source anew, so none sees the state that another has left in a module.
  vi.resetModules()
})
