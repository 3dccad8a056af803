import fc from 'fast-check'
import { expect, test } from 'vitest'
import { escapeMarkdown } from '../../src/report/escape.js'

const ENTITIES = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&#8203;': '\u200b' }

/** The text that GitLab's filters get once Markdown is rendered. Only an escaped sign of a reference stays apart. */
const rendered = markdown =>
  markdown.replace(/\\([$%#&@!~^])|\\(\p{P}|\p{S})|&(?:amp|lt|gt|#8203);/gu, (entity, apart, sign) =>
    apart ? `\0${apart}\0` : (sign ?? ENTITIES[entity])
  )
const asSeen = markdown => rendered(markdown).replace(/[\0\u200b]/g, '')

/** What GitLab acts on in rendered text. */
const GITLAB_SYNTAX = {
  mention: /@\w/,
  numbered: /(?:[#!$&%~]|\bGL-)\d/,
  named: /[%~](?:\w|"[^"]+")/,
  placeholder: /%\{\w+\}/,
  byKind: /\[[a-z_]+:\w+\]|\*iteration:/,
  project: /\w\/[\w.-]+>/,
  inlineDiff: /[[{]\+.*\+[\]}]|[[{]-.*-[\]}]/,
  emoji: /:(?:smile|\+1|100|8ball):/,
  address: /\w:\/\//
}
const actedOn = text => Object.keys(GITLAB_SYNTAX).filter(name => GITLAB_SYNTAX[name].test(text))

test('HTML, links and formatting stay text', () => {
  const text =
    '<img src=x onerror=y> | [a](https://b.example) @team #1 `c` **d** $e$ www.f.example <!-- \n# _g_ isgri_lc'
  expect(escapeMarkdown(text)).toBe(
    '&lt;img src=x onerror=y&gt; \\| \\[a\\](https:&#8203;//b.example) @&#8203;team #&#8203;1 \\`c\\` \\*\\*d\\*\\* \\$e\\$ www\\.f.example &lt;!-- # \\_g\\_ isgri_lc'
  )
})

test.each([
  ...['%3', '%v1', '%"first light"', '&4', '!5', '#6', '$7', '~bug', '@all', 'GL-8', '^alert#9', 'astro/survey#1'],
  ...['astro/survey>', '[issue:1]', '*iteration:2', '%{project_name}', '{+b+}', '{-b-}', '[+b+]', '[-b-]'],
  ...[':smile:', ':+1:', ':100:', ':8ball:', 'https://git.example/astro/survey/-/issues/1']
])('GitLab does not act on %s, and shows it as it is', syntax => {
  const title = `Crab ${syntax} flare`
  expect(actedOn(title)).not.toEqual([])
  expect([actedOn(rendered(escapeMarkdown(title))), asSeen(escapeMarkdown(title))]).toEqual([[], title])
})

test.each(['/merge', ' /close', '\n/approve', '# Crab', '- Crab', '+ Crab', '---', '1. Crab', '::include{file=a}'])(
  '%j starts no quick action and no block',
  title => {
    expect(escapeMarkdown(title)).toMatch(/^ ?\d*\\/)
    expect(asSeen(escapeMarkdown(title)).trim()).toBe(title.trim())
  }
)

test.each(['2021-02-01T00:00:00', '90% of 28-50 keV', 'PKS 2155-304', '-5.3', '1.5 keV', 'out/lc.png', 'isgri_lc'])(
  '%s needs no escape',
  text => expect(escapeMarkdown(text)).toBe(text)
)

test('no mixture of signs is acted on, or shown differently', () => {
  const pieces = fc.constantFrom(...'%&!#$~@*[]{}+-:/>\\"_ ', '3', 'a', 'GL', 'smile', 'iteration:', '&#8203;', 'amp;')
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 10 }), parts => {
      const title = parts.join('').replace(/ +/g, ' ')
      expect([actedOn(rendered(escapeMarkdown(title))), asSeen(escapeMarkdown(title))]).toEqual([[], title])
    }),
    { numRuns: 5000 }
  )
})
