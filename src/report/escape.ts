/** Shows control and direction characters instead of letting them act. Line breaks and tabs stay. */
function visible(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u200b\u2028-\u202e\u2060\u2066-\u2069\ufeff]/gu,
    character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  )
}

/** For a terminal, and for a runner's log, where `::` and `##[` start commands. */
export function escapeLog(text: string): string {
  // A visible space, because the runner's comparisons may skip invisible ones. [::1] is an address.
  return visible(text)
    .replace(/#(?=\p{Cf}*#\p{Cf}*\[)/gu, '# ')
    .replace(/(?<!\[):(?=\p{Cf}*:)/gu, ': ')
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, character => ENTITIES[character] as string)
}

/** One line of GitHub's or GitLab's Markdown that formats nothing, links nothing and mentions nobody. */
export function escapeMarkdown(text: string): string {
  return visible(text.replace(/\s+/g, ' '))
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/|[a-z_+-]+:)|(?<=www)\./gi, '\\$&')
    .replace(/[&<>]/g, character => ENTITIES[character] as string)
    .replace(/@|[#!](?=\d)/g, '$&&#8203;')
}

/** Only web addresses become links: `produced_by` could be `javascript:`. */
export function safeUrl(url: string | undefined): string | undefined {
  if (!url || !/^https?:\/\//i.test(url) || !URL.canParse(url)) return undefined
  return new URL(url).href.replace(
    /[()|\\`'[\]]/g,
    character => `%${character.charCodeAt(0).toString(16).toUpperCase()}`
  )
}

export function markdownLink(text: string, url: string | undefined): string {
  const target = safeUrl(url)
  return target ? `[${escapeMarkdown(text)}](${target})` : escapeMarkdown(text)
}

export function htmlLink(text: string, url: string | undefined): string {
  const target = safeUrl(url)
  return target ? `<a href="${escapeHtml(target)}">${escapeHtml(text)}</a>` : escapeHtml(text)
}
