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

export function errorPage(status: number, title: string): Refusal {
  return new Refusal(status, `<!doctype html>\n<html lang=en>\n<title>${status} ${title}</title>\n<h1>${title}</h1>\n`)
}
