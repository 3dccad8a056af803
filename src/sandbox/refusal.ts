/** Ends a request with a reply other than 200. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly body: string | object
  ) {
    super(`refused with ${status}`)
  }
}

/** How the dispatcher passes on an error from Drupal. */
export function drupalError(detail: string): Refusal {
  return dispatcherError(500, 'InternalError', 'issue when performing a request to the product gallery', detail)
}

export const UNEXPECTED_ERROR = 'The website encountered an unexpected error. Please try again later.'

/** Drupal's reply when a field's value fails validation. */
export function invalid(detail: string): Refusal {
  return drupalError(JSON.stringify({ message: `Unprocessable Entity: validation failed.\n${detail}\n` }))
}

/** The dispatcher's reply when the item that a request refers to does not exist. */
export function notFound(detail: string): Refusal {
  return dispatcherError(400, 'RequestNotUnderstood', 'Request data not found', detail)
}

function dispatcherError(status: number, exception: string, message: string, detail: string): Refusal {
  return new Refusal(status, {
    drupal_helper_error_message: detail,
    error_message: message,
    error: `${exception}():${message}`
  })
}

export function errorPage(status: number, title: string): Refusal {
  return new Refusal(status, `<!doctype html>\n<html lang=en>\n<title>${status} ${title}</title>\n<h1>${title}</h1>\n`)
}
