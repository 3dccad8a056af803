import fc from 'fast-check'
import { afterAll } from 'vitest'
import { cleanUp } from './cleanup.js'

fc.configureGlobal({ seed: 1657, numRuns: 300 })
afterAll(cleanUp)
