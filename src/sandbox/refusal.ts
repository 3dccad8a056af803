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
  const message = 'issue when performing a request to the product gallery'
  return new Refusal(500, {
    drupal_helper_error_message: detail,
    error_message: message,
    error: `InternalError():${message}`
  })
}

export const UNEXPECTED_ERROR = 'The website encountered an unexpected error. Please try again later.'

/** Drupal's answer to a value that a field does not take. */
export function invalid(detail: string): Refusal {
  return drupalError(JSON.stringify({ message: `Unprocessable Entity: validation failed.\n${detail}\n` }))
}

/** How the dispatcher says that what it should work on is not there. */
export function notFound(detail: string): Refusal {
  const message = 'Request data not found'
  return new Refusal(400, {
    drupal_helper_error_message: detail,
    error_message: message,
    error: `RequestNotUnderstood():${message}`
  })
}

export function errorPage(status: number, title: string): Refusal {
  return new Refusal(status, `<!doctype html>\n<html lang=en>\n<title>${status} ${title}</title>\n<h1>${title}</h1>\n`)
}
