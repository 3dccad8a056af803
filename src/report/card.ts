import * as summary from './summary.js'
import { formatLocation, type Problem } from '../common/problems.js'
import { count, listSome } from '../common/text.js'
import { pictureMediaType } from '../product/pictures.js'
import { changeTexts } from './changes.js'
import type { Embedder, PageFile } from './embedding.js'
import { escapeHtml, htmlLink } from './escape.js'
import { definitions, sandboxedFrame } from './page.js'
import type { ReportItem } from './report.js'

/** One item of the preview page: a tile in the grid, which opens to its details. */
export function card(item: ReportItem, anchor: string, embedder: Embedder): string {
  const classes = [
    'item',
    statusClass(item),
    summary.hasWarnings(item) && 'has-warnings',
    item.replacedPicture && 'has-pair'
  ]
  const problems = item.problems.map(problem => problemRow(problem))
  const fields = definitions(Object.entries(item.form).map(([field, value]) => [field, escapeHtml(value)]))
  return `<details class="${classes.filter(Boolean).join(' ')}" id="${anchor}">
<summary>${pictures(item, embedder)}${caption(item)}</summary>
<div class="facts">${problems.length > 0 ? `<ul class="problems">${problems.join('')}</ul>` : ''}${facts(item)}
${item.status === 'draft' ? '' : `<details class="fields"><summary>Fields as sent</summary>${fields}</details>`}</div>${plot(item, embedder)}
</details>`
}

/** Statuses with the same label share a CSS class, and so share one option in the page's filter. */
export function statusClass(item: ReportItem): string {
  return `is-${summary.statusLabel(item).replaceAll(' ', '-')}`
}

/** `after` is HTML. */
export function problemRow({ severity, at, message }: Problem, after = ''): string {
  const place = at ? `<code>${escapeHtml(formatLocation(at))}</code> ` : ''
  return `<li class="${severity}"><b>${severity}</b> <div>${place}${escapeHtml(message)} ${after}</div></li>`
}

/** The pictures that a card shows. */
export function picturesOf({ files, replacedPicture }: ReportItem): { before?: PageFile; after?: PageFile } {
  return { before: replacedPicture?.file, after: files.find(({ group }) => group === 'image') }
}

function pictures(item: ReportItem, embedder: Embedder): string {
  const { kind, deletes, files, replacedPicture } = item
  if (kind !== 'product') return ''
  const { before, after } = picturesOf(item)
  const hasHtml = files.some(({ group }) => group === 'html')
  const whyNone = deletes ? 'The manifest says to delete it' : hasHtml ? 'HTML image only' : 'No picture'
  const next = after ? picture(after, embedder) : blank(whyNone)
  if (!replacedPicture) return next

  const { productUrl } = replacedPicture
  const link = productUrl ? ` ${htmlLink('See the product', productUrl)}` : ''
  const old = before ? picture(before, embedder) : blank('The published picture is not available.', link)
  return `<span class="pair"><span><small>Before</small>${old}</span><span><small>After</small>${next}</span></span>`
}

/** `after` is HTML. */
function blank(text: string, after = ''): string {
  return `<span class="picture blank"><span>${escapeHtml(text)}${after}</span></span>`
}

function picture(file: PageFile, embedder: Embedder): string {
  const embedded = embedder.embed(file)
  if ('whyNot' in embedded) return blank(embedded.whyNot)
  const source = `data:${pictureMediaType(file.name)};base64,${embedded.bytes.toString('base64')}`
  const note = embedded.isReduced
    ? '<small class="reduced">Reduced to fit this page. The gallery gets the original.</small>'
    : ''
  return `<span class="picture"><img alt="${escapeHtml(file.name)}" loading="lazy" src="${source}">${note}</span>`
}

function caption(item: ReportItem): string {
  const { kind, name, at, status, title = name, sources = [], problems } = item
  const line = (text: string | undefined): string => (text ? `<small>${escapeHtml(text)}</small> ` : '')
  const source = kind === 'product' ? sources[0] && listSome(summary.sourceTexts(item), 2) : kind
  const badges = (['error', 'warning'] as const).map(severity => {
    const { length } = problems.filter(problem => problem.severity === severity)
    // The status of a failed item already says that it has errors.
    return length > 0 && (severity === 'warning' || status === 'draft')
      ? `<span class="badge ${severity}">${count(length, severity)}</span>`
      : ''
  })
  const place = status === 'draft' ? formatLocation(at) : undefined
  return `<span class="caption"><b>${escapeHtml(title)}</b>
<span class="about">${line(source)}${line(summary.dateText(item))}${line(place)}</span>
<span class="status"><span class="badge ${summary.shownStatus(item)}">${summary.statusLabel(item)}</span> ${badges.join('')} ${line(title === name ? undefined : name)}</span></span>`
}

function facts(item: ReportItem): string {
  const { kind, id, at, type, instrument, period, url, permalink, files, changes, header } = item
  const lines = (texts: (string | undefined)[]): string => escapeHtml(texts.filter(Boolean).join('\n'))
  /** A value, with a note if any of its `keys` was filled in from the FITS header. */
  const value = (text: string | undefined, ...keys: string[]): string => {
    const filled = keys.filter(key => header?.filled[key])
    if (!text || filled.length === 0) return lines([text])
    const cards = [...new Set(filled.map(key => header?.filled[key]))].join(', ')
    const which = filled.length < keys.length ? `${filled.join(', ')} ` : ''
    return `${escapeHtml(text)} <small class="origin">${which}from the header: ${escapeHtml(cards)}</small>`
  }
  return definitions([
    ['Changes', changes && (lines(changeTexts(item)) || 'none')],
    ['Type', value(type, 'product_type')],
    ['Instrument', value(instrument, 'instrument')],
    ['Sources', value(summary.sourceTexts(item).join(', '), 'src_name')],
    ['Position', value(summary.positionText(item), 'RA', 'DEC')],
    ['Period (UTC)', value(period?.replace(/(?<=:\d\d to) /, '\n'), 'T1', 'T2')],
    ['Energy band', value(summary.bandText(item), 'e1_kev', 'e2_kev')],
    ['Time bin', value(summary.timeBinText(item), 'time_bin')],
    ['Not in the header', lines([summary.headerTexts(item).unfilled])],
    ['Files', lines(files.map(file => (file.kept ? summary.fileText(file, 'unchanged') : summary.fileText(file))))],
    ['Clears', lines(item.cleared ?? [])],
    ['Made by', permalink && htmlLink(summary.permalinkText(permalink), permalink)],
    ['On the gallery', url && htmlLink(url, url)],
    ['Entry', lines([formatLocation(at)])],
    ['Id', kind === 'product' ? lines([id]) : undefined]
  ])
}

/** The page's script creates the iframe only when the card opens. Hundreds of iframes at once would hang a browser. */
function plot({ files }: ReportItem, embedder: Embedder): string {
  const file = files.find(({ group }) => group === 'html')
  if (!file) return ''
  const embedded = embedder.embed(file)
  if ('whyNot' in embedded) return `<p class="plot dim">${escapeHtml(embedded.whyNot)}</p>`
  return `<div class="plot dim">The HTML image shows only where scripts may run.
<template>${sandboxedFrame(embedded.bytes.toString())}</template></div>`
}
