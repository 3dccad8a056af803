import { expect, test } from 'vitest'
import { readInputs } from '../../src/action/inputs.js'

// Not run as a process: if this broke, that process would talk to production.
test('an empty dispatcher-url does not mean production', () => {
  expect(() => readInputs(() => '', { 'INPUT_DISPATCHER-URL': '' })).toThrow('dispatcher-url is empty')
})
