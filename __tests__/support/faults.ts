import { setTimeout } from 'node:timers/promises'
import fc from 'fast-check'

const status = code => () => ({ status: code, body: 'fault' })
const drupal = reason => () => ({ status: 500, body: { error_message: 'issue', drupal_helper_error_message: reason } })
const cut = response => void response.destroy()
const FAULTS = {
  none: () => undefined,
  busy: status(503),
  throttled: status(429),
  tooLarge: status(413),
  forbidden: status(403),
  noAccount: drupal('RequestNotAuthorized()'),
  drupalDown: drupal('Max retries exceeded'),
  databaseAfter: ({ serve }) =>
    serve().then(drupal('The website encountered an unexpected error. Please try again later.')),
  lostBefore: status(502),
  cutBefore: ({ response }) => cut(response),
  lostAfter: ({ serve }) => serve().then(status(504)),
  cutAfter: ({ serve, response }) => serve().then(() => cut(response)),
  garbledAfter: ({ serve }) => serve().then(() => ({ status: 200, body: '<html>' })),
  stillWorking: ({ serve, background }) => {
    background.push(setTimeout(3).then(serve))
    return status(504)()
  }
}

/** The faults for the first posts of a run, one name for each post. */
export const schedule = fc.array(fc.oneof(fc.constant('none'), fc.constantFrom(...Object.keys(FAULTS))), {
  maxLength: 10
})

/** @param background collects a promise for each post that the server still works on after it has answered */
export function injectFaults(gallery, faults, flakyLookups, background) {
  let lookups = 0
  gallery.fault = async ({ method, form }, serve, response) => {
    if (method === 'POST') return FAULTS[faults.shift() ?? 'none']({ serve, response, background })
    // After a lost answer, the client polls for the product only briefly in tests. Look-ups wait for the unfinished
    // posts, so that the client sees them in time even on a busy machine.
    await Promise.all(background)
    if (!flakyLookups || ++lookups % 7 > 0) return undefined
    const resolverDown = {
      status: 200,
      body: { name: form.name, message: `${form.name} could not be resolved: Too Many Requests` }
    }
    return form.name ? resolverDown : status(503)()
  }
}
