import { defineConfig } from 'vitest/config'
import base from '../vitest.config.js'

export default defineConfig({
  test: {
    ...base.test,
    include: ['interop/*.test.ts'],
    globalSetup: ['interop/python.ts', 'interop/npm.ts'],
    testTimeout: 300_000
  }
})
