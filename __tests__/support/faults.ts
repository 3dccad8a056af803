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

/** What becomes of each of a run's first posts. */
export const schedule = fc.array(fc.oneof(fc.constant('none'), fc.constantFrom(...Object.keys(FAULTS))), {
  maxLength: 10
})

/** @param background gets the work that the server goes on with after its answer */
export function injectFaults(gallery, faults, flakyLookups, background) {
  let lookups = 0
  gallery.fault = async ({ method, form }, serve, response) => {
    if (method === 'POST') return FAULTS[faults.shift() ?? 'none']({ serve, response, background })
    // The watch is short here. This keeps the promise that the server finishes within it, however busy the machine.
    await Promise.all(background)
    if (!flakyLookups || ++lookups % 7 > 0) return undefined
    const resolverDown = {
      status: 200,
      body: { name: form.name, message: `${form.name} could not be resolved: Too Many Requests` }
    }
    return form.name ? resolverDown : status(503)()
  }
}
