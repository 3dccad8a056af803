// Drupal's behaviour that several routes share.

import { LIMITS } from '../common/limits.js'
import { drupalError, invalid } from './refusal.js'

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' }

/** HTML-escapes a title, as Drupal's listings do. */
export function escapeForListing(title: string): string {
  return title.replace(/[&<>"']/g, character => ENTITIES[character] as string)
}

/** The value that Drupal receives when the dispatcher puts an id or a title into a URL path without escaping it. */
export function asUrlSegment(text: string): string {
  const segment = text.split(/[?#]/)[0] as string
  if (segment.includes('/')) throw drupalError('Page not found')
  return segment
    .replaceAll('+', ' ')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
}

export function checkTitle(title: string): void {
  if (title === '') throw invalid('title: This value should not be null.')
  if ([...title].length > LIMITS.titleCharacters) {
    throw invalid('title.0.value: Title: may not be longer than 255 characters.')
  }
}
