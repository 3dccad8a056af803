/** The preview page's style, on top of that in page.ts. */
export const STYLE = `
:root { --page: light-dark(#f6f7f9, #0d1117); --panel: light-dark(#fff, #171c24); --tone: var(--dim) }
body { max-width: 90rem; margin: 1.5rem auto 4rem; padding: 0 clamp(.75rem, 2.5vw, 2rem); background: var(--page);
  color: light-dark(#1f2328, #e6edf3) }
h1 { line-height: 1.25 } h2 { margin: 2rem 0 .75rem } code { font-size: .85em; color: var(--dim) }
[hidden] { display: none !important }
.verdict { margin: .25rem 0 }

.created, .would-create { --tone: var(--good) } .updated, .would-update, .notice { --tone: var(--info) }
.failed, .error, .deleted, .would-delete { --tone: var(--bad) } .warning, .skipped { --tone: var(--warn) }
.badge { flex: none; padding: 0 .55rem; border-radius: 1rem; font-size: .78rem; font-weight: 600; white-space: nowrap;
  color: var(--tone); background: color-mix(in srgb, var(--tone) 10%, transparent) }

.problems { list-style: none; margin: 1rem 0 0; padding: 0; display: grid; gap: .3rem; font-size: .92rem }
.problems > li { display: flex; gap: .1rem .75rem; padding: .35rem .75rem; border-left: 3px solid var(--tone); border-radius: 4px;
  background: color-mix(in srgb, var(--tone) 7%, var(--panel)) }
.problems > li > b { flex: none; min-width: 4.8em; color: var(--tone) }
.names { display: inline-block; vertical-align: top } .names[open] { display: block; max-height: 12rem; overflow: auto }
.more { margin-top: .5rem }
.names > summary, .more > summary, .fields > summary { color: var(--info); width: fit-content }

#filters { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; align-items: center; gap: .5rem .75rem;
  margin: .5rem -2px -1rem; padding: .75rem 2px; background: var(--page) }
#filters > input { flex: 0 1 21rem; min-width: 0; font: inherit; color: inherit; padding: .35rem .7rem; background: var(--panel);
  border: 1px solid var(--line); border-radius: 6px }
.choices { position: relative; display: flex; flex-wrap: wrap; gap: .35rem }
.choices input { position: absolute; opacity: 0 }
.choices label span { display: block; padding: .25rem .75rem; border: 1px solid var(--line); border-radius: 1rem; font-size: .88rem;
  background: var(--panel); cursor: pointer }
.choices label :checked + span { color: var(--panel); background: light-dark(#1f2328, #e6edf3) }
.choices :focus-visible + span, .item:target { outline: 2px solid var(--info) }
#filters output { margin-left: auto; font-size: .88rem }

.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(17rem, 45%), 1fr)); grid-auto-flow: dense;
  gap: clamp(.5rem, 1.5vw, 1rem); margin-top: 1rem }
.item { min-width: 0; overflow: hidden; background: var(--panel); border: 1px solid var(--line); border-radius: 8px; scroll-margin: 4.5rem 0 1rem;
  content-visibility: auto; contain-intrinsic-height: auto 18rem }
.item:hover { border-color: var(--dim) } .item.is-failed, .item.is-delete { border-color: var(--bad) }
.item > summary { display: flex; flex-direction: column; height: 100%; outline-offset: -2px }
.item > summary::-webkit-details-marker { display: none }
.picture { position: relative; display: block; aspect-ratio: 3 / 2; flex: none; background: #fff; border-bottom: 1px solid var(--line) }
.picture img { position: absolute; width: 100%; height: 100%; object-fit: contain }
.picture.blank { display: grid; place-items: center; padding: .5rem; box-sizing: border-box; overflow: hidden; text-align: center;
  font-size: .85rem; color: var(--dim); background: #8881 }
.picture.short { aspect-ratio: auto }
.reduced, .views, .legend { display: none }
.item.has-pair { grid-column: span 2 }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 1px }
.pair > span { min-width: 0 }
.pair > span > small { display: block; padding: .1rem .75rem; font-weight: 600 }
.rest > summary { margin-top: 2rem; width: fit-content } .rest > summary h2 { display: inline }
.caption { display: flex; flex-direction: column; flex: 1; gap: .15rem; padding: .55rem .75rem .65rem; line-height: 1.35 }
.caption > b { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 3; overflow: hidden; font-size: .95rem }
.about { display: flex; flex-wrap: wrap; justify-content: space-between; gap: .15rem .6rem }
.change { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-size: .85rem }
.status { display: flex; align-items: center; gap: .3rem; margin-top: auto; padding-top: .25rem; line-height: 1.6 }
.status small { margin-left: auto; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }

.item[open] { grid-column: 1 / -1; content-visibility: visible; box-shadow: 0 2px 12px #0002 }
.item[open] > summary { height: auto; flex-direction: column-reverse }
.item[open] .caption { position: relative; padding: .85rem 2.75rem .75rem 1rem }
.item[open] .caption::after { content: '×'; position: absolute; top: .5rem; right: 1rem; font-size: 1.5rem; color: var(--dim) }
.item[open] .caption > b { display: block; font-size: 1.15rem }
.item[open] .about { justify-content: start } .item[open] .change { white-space: normal }
.item[open] .status { flex-wrap: wrap } .item[open] .status small { margin-left: .3rem; white-space: normal }
.item[open] .picture { aspect-ratio: auto; margin: 0 1rem 1rem; border: 0; background: none }
.item[open] .blank { padding: 2rem 1rem; background: #8881 }
.item[open] img { position: static; display: block; width: auto; height: auto; min-width: min(100%, 30rem) }
.item[open] .reduced { display: block }
.item[open] .pair { gap: clamp(.25rem, 1.5vw, 1rem); margin: 0 1rem 1rem }
.item[open] .pair .picture { margin: 0 } .item[open] .pair img { width: 100% } .item[open] .pair small { padding-left: 0 }
.item[open] .views { display: flex; flex-wrap: wrap; align-items: center; gap: .35rem 1rem; margin: 0 1rem .75rem }
.caveat { color: var(--warn) }
/* Both pictures are inverted, so that white is zero, and the result is inverted back. The upper picture is not quite
   opaque, which leaves a faint copy of what is the same. */
.item[open]:has([value=difference]:checked) {
  & .legend { display: inline } & .pair small { display: none }
  & .pair { grid-template-columns: minmax(0, 56rem); gap: 0; width: fit-content; filter: invert(1); background: #000 }
  & .pair > span { grid-area: 1 / 1 } & .pair > span + span { mix-blend-mode: difference; opacity: .88 }
  & .pair img { filter: invert(1); border-radius: 0 }
}
.facts { display: flow-root; padding: 0 1rem 1rem; font-size: .92rem }
.facts > .problems { margin: 0 0 .75rem } .facts dl { gap: .35rem 1rem } .fields { margin-top: .75rem } .fields dl { margin-top: .5rem }
.origin { display: block; font-size: .78rem; line-height: 1.2 }
.plot { clear: both; margin: 0 1rem 1rem }

@media (min-width: 56rem) {
  .item[open]:not(.has-pair) > summary { float: left; width: 56% } .facts { padding-top: 1rem }
  .has-pair > .facts { padding-top: 0 } .has-pair > .facts > dl { grid-template-columns: repeat(2, max-content 1fr) }
  .item[open] .caption { position: static } .item[open] { position: relative } .item[open] .facts { margin-right: 2rem }
}
@media (max-width: 40rem) {
  h1 { font-size: 1.25rem } .problems > li { display: block } .problems > li > div { display: inline }
  #filters { position: static } #filters > input { flex: 1 0 80% }
  .caption { padding: .45rem .5rem } .caption > b { font-size: .85rem } .caption small, .change { font-size: .75rem }
  .status { flex-wrap: wrap } .status small { margin-left: 0 }
  .item[open] .pair { grid-template-columns: 1fr }
  .facts dl { grid-template-columns: 6.2rem 1fr; column-gap: .5rem } .item { scroll-margin: .5rem }
}
@media print { #filters { display: none } .item { content-visibility: visible; break-inside: avoid } }`

/**
 * Filters the cards, loads a plot when its card opens, and closes a card on Escape. The script is the same on every
 * page, and contains no text from any product.
 */
export const SCRIPT = `
const form = document.getElementById('filters')
const texts = new Map()

// What a reader sees of a card, closed or open, without the labels that all cards share.
function textOf(card) {
  if (!texts.has(card)) {
    const parts = [...card.querySelectorAll('.caption, .problems > :not(.notice), .facts > dl dd')]
    texts.set(card, parts.map(part => part.textContent).join(' ').toLowerCase())
  }
  return texts.get(card)
}

function filter() {
  const { words, status, tally } = form.elements
  const wanted = words.value.toLowerCase().split(/\\s+/).filter(Boolean)
  const cards = [...document.querySelectorAll('.item')]
  for (const card of cards) {
    card.hidden = !card.classList.contains(status.value) || !wanted.every(word => textOf(card).includes(word))
  }
  for (const section of document.querySelectorAll('section')) section.hidden = !section.querySelector('.item:not([hidden])')
  const isFiltered = wanted.length > 0 || status.value !== 'item'
  if (isFiltered) document.querySelector('.rest')?.setAttribute('open', '')
  const shown = cards.filter(card => !card.hidden).length
  tally.value = shown === cards.length ? '' : shown.toLocaleString('en') + ' of ' + cards.length.toLocaleString('en') + ' shown'
}

function reveal(card) {
  if (!card) return
  if (card.hidden) {
    form.reset()
    filter()
  }
  card.closest('.rest')?.setAttribute('open', '')
  card.open = true
}

form.hidden = false
form.addEventListener('input', filter)
form.addEventListener('submit', event => event.preventDefault())
addEventListener('DOMContentLoaded', () => {
  filter()
  reveal(document.querySelector('.item:target'))
})
addEventListener('click', ({ target }) => {
  if (target.matches('.names a')) reveal(document.querySelector(target.hash))
})
addEventListener('keydown', ({ key, target }) => {
  if (key !== 'Escape' || target.matches('input[type=search]')) return
  const card = target.closest('.item[open]') ?? [...document.querySelectorAll('.item[open]')].at(-1)
  card?.removeAttribute('open')
  card?.querySelector('summary').focus()
})
addEventListener('toggle', ({ target: card }) => {
  if (!card.matches('.item')) return
  const plot = card.querySelector('template')
  if (plot) plot.parentElement.replaceChildren(plot.content)
  card.scrollIntoView({ block: card.offsetHeight > innerHeight ? 'start' : 'nearest' })
}, true)
`
