import * as summary from './summary.js'
import { formatLocation, type Problem } from '../common/problems.js'
import { count, listSome } from '../common/text.js'
import { pictureFormat } from '../product/pictures.js'
import { changeSummary, changeTexts } from './changes.js'
import type { Embedded, Embedder, PageFile } from './embedding.js'
import { escapeHtml, htmlLink } from './escape.js'
import { definitions, sandboxedFrame } from './page.js'
import type { ReportItem } from './report.js'

/**
 * One item of the preview page: a tile in the grid, which opens to its details. Without an embedder, the card links to
 * the gallery instead of showing the item's picture and HTML image.
 */
export function card(item: ReportItem, anchor: string, embedder?: Embedder): string {
  const classes = [
    'item',
    statusClass(item),
    summary.hasWarnings(item) && 'has-warnings',
    item.replacedPicture && 'has-pair'
  ]
  const problems = item.problems.map(problem => problemRow(problem))
  const fields = definitions(Object.entries(item.form).map(([field, value]) => [field, escapeHtml(value)]))
  return `<details class="${classes.filter(Boolean).join(' ')}" id="${anchor}">
<summary>${item.kind === 'product' ? pictures(item, anchor, embedder) : ''}${caption(item)}</summary>
<div class="facts">${problems.length > 0 ? `<ul class="problems">${problems.join('')}</ul>` : ''}${facts(item)}
${item.status === 'draft' ? '' : `<details class="fields"><summary>Fields as sent</summary>${fields}</details>`}</div>${embedder ? plot(item, embedder) : ''}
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

function pictures(item: ReportItem, anchor: string, embedder?: Embedder): string {
  const { deletes, files, replacedPicture, url } = item
  if (!embedder) return `<span class="picture blank short">${htmlLink('See it on the gallery', url)}</span>`
  const { before, after } = picturesOf(item)
  const hasHtml = files.some(({ group }) => group === 'html')
  const whyNone = deletes ? 'The manifest says to delete it' : hasHtml ? 'HTML image only' : 'No picture'
  const next = after ? embedder.embed(after) : { whyNot: whyNone }
  if (!replacedPicture) return picture(next, after?.name)

  const { name, productUrl } = replacedPicture
  const old = before ? embedder.embed(before) : { whyNot: 'The published picture is not available.' }
  return `<span class="pair"><span><small>Before</small>${picture(old, name, productUrl)}</span><span><small>After</small>${picture(next, after?.name)}</span></span>${views(old, next, anchor)}`
}

/** @param productUrl is linked if the picture cannot be shown */
function picture(embedded: Embedded, name = '', productUrl?: string): string {
  if ('whyNot' in embedded) {
    const link = productUrl ? ` ${htmlLink('See the product', productUrl)}` : ''
    return `<span class="picture blank"><span>${escapeHtml(embedded.whyNot)}${link}</span></span>`
  }
  const source = `data:${pictureFormat(name)?.mediaType};base64,${embedded.bytes.toString('base64')}`
  const note = embedded.isReduced
    ? '<small class="reduced">Reduced to fit this page. The gallery gets the original.</small>'
    : ''
  return `<span class="picture"><img alt="${escapeHtml(name)}" loading="lazy" src="${source}">${note}</span>`
}

/** The choice of how an opened card shows its two pictures. The page's style does the rest, without a script. */
function views(old: Embedded, next: Embedded, anchor: string): string {
  if ('whyNot' in old || 'whyNot' in next) return ''
  const caveat =
    old.pixels !== next.pixels
      ? `The size changes from ${old.pixels} to ${next.pixels} pixels`
      : (old.isReduced || next.isReduced) && 'This page shows reduced copies'
  return `<span class="views"><span class="choices" role="radiogroup" aria-label="Compare the pictures">
<label><input type="radio" name="${anchor}" checked><span>Side by side</span></label>
<label><input type="radio" name="${anchor}" value="difference"><span>Difference</span></label></span>
<small class="legend">What differs is strong, and what stays is faint.</small>
${caveat ? `<small class="caveat">${caveat}, so the pictures may not line up.</small>` : ''}</span>`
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
  const change = summary.hasNoChanges(item) ? '' : changeSummary(item)
  return `<span class="caption"><b>${escapeHtml(title)}</b>
<span class="about">${line(source)}${line(summary.dateText(item))}${line(place)}</span>${change && `\n<span class="change">${escapeHtml(change)}</span>`}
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
