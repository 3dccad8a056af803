/** Replaces control and text-direction characters with visible escapes. Line breaks and tabs are kept. */
function visible(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u200b\u2028-\u202e\u2060\u2066-\u2069\ufeff]/gu,
    character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  )
}

/** Escapes text for a terminal, and for a runner's log, where `::` and `##[` start commands. */
export function escapeLog(text: string): string {
  // These sequences are split with an ordinary space, because the runner may ignore an invisible one when it compares
  // text. `[::` is left alone, as in the IPv6 address [::1].
  return visible(text)
    .replace(/#(?=\p{Cf}*#\p{Cf}*\[)/gu, '# ')
    .replace(/(?<!\[):(?=\p{Cf}*:)/gu, ': ')
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' }

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, character => ENTITIES[character] as string)
}

const ZERO_WIDTH_SPACE = '\u200b'

/** The characters that Markdown reads as formatting anywhere in a line. */
const INLINE_MARKUP = /[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])|(?<=www)\./gi

/** The characters that start a heading, a list or a rule, or on GitLab a quick action such as /merge. */
const LINE_START_MARKUP = /(?<=^ ?)(?:[/:#]|[+-](?=[ -]|$))|(?<=^ ?\d+)[.)](?= |$)/

/**
 * GitHub and GitLab look for these patterns after rendering the Markdown, so a backslash does not escape them. Instead,
 * a zero-width space is inserted at the end of each match.
 */
const HOST_PATTERNS = [
  /@/, // a mention
  /(?:[#!&]|\bG[HL]-)(?=\d)/, // an issue, a merge request or an epic
  /%(?=\S)/, // a milestone, or a placeholder
  /[[*](?=[a-z_]+:)/, // a reference by its kind, as in [issue:1] or *iteration:1
  /[\w.-](?=>)(?<=\/[\w.-]+)/, // a project, as in group/project>
  /[[{](?=[+-])/, // an inline diff
  /:(?=\/\/)/, // an address
  /:(?!\d\d:)(?=[\w+-]+:)/ // an emoji, but not the minutes of a time
]
const HOST_SYNTAX = new RegExp(HOST_PATTERNS.map(({ source }) => source).join('|'), 'g')

/** Turns text into one line of GitHub or GitLab Markdown, with no formatting, links or mentions. */
export function escapeMarkdown(text: string): string {
  return visible(text.replace(/\s+/g, ' '))
    .replace(HOST_SYNTAX, `$&${ZERO_WIDTH_SPACE}`)
    .replace(INLINE_MARKUP, '\\$&')
    .replace(LINE_START_MARKUP, '\\$&')
    .replace(/[&<>]/g, character => ENTITIES[character] as string)
    .replaceAll(ZERO_WIDTH_SPACE, '&#8203;')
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

/** A small picture that links to a page. Markdown's own syntax cannot set a width, so this is HTML. */
export function markdownPicture(
  text: string,
  source: string | undefined,
  page: string | undefined
): string | undefined {
  const [src, href] = [safeUrl(source), safeUrl(page)]
  const alt = escapeHtml(visible(text.replace(/\s+/g, ' ')))
  return (
    src &&
    href &&
    `<a href="${escapeHtml(href)}"><img src="${escapeHtml(src)}" alt="${alt}" title="${alt}" width="280"></a>`
  )
}

export function htmlLink(text: string, url: string | undefined): string {
  const target = safeUrl(url)
  return target ? `<a href="${escapeHtml(target)}">${escapeHtml(text)}</a>` : escapeHtml(text)
}
