// @ts-nocheck
import {
  addMonths,
  asArray,
  asDay,
  asLink,
  asNumber,
  asText,
  chart,
  closeSheet,
  complain,
  edit,
  find,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  icons,
  listAt,
  locale,
  memo,
  nameDay,
  pager,
  plural,
  readings,
  records,
  redraw,
  remove,
  sheet,
  start,
  toast,
  today,
} from '#kit'
import { html, id, live, nothing, open, repeat } from '#synctool'

// ---- The state
//
// items: [{
//   id, kind: 'link' or 'book', title, url, author,
//   status: 'to-read', 'reading' or 'done',
//   tags: ['essays'], notes, rating: 1 to 5, page, pages,
//   added: '2026-03-14', finished: '2026-04-02',
//   duplicateOk: true when it is meant to be there twice,
// }]
//
// To add a field, read it in `readItem` and give it a line in `detailsView`, as `author` has.

const store = await open({ initial: { items: [] } })

const SHELVES = { 'to-read': 'To read', reading: 'Reading', done: 'Done' }
const KINDS = { link: 'Link', book: 'Book' }

/** A record as the views want it: every field there and of its type, whatever a hand edit did. */
const readItem = memo((record) => {
  const link = asLink(record.url)
  const kind = Object.hasOwn(KINDS, asText(record.kind)) ? record.kind : record.url ? 'link' : 'book'
  const item = {
    record,
    id: record.id,
    kind,
    link,
    site: link ? new URL(link).host.replace(/^www\./, '') : '',
    title: asText(record.title).trim(),
    author: asText(record.author).trim(),
    status: Object.hasOwn(SHELVES, asText(record.status)) ? record.status : 'to-read',
    tags: [...new Set(tagsOf(record).map((tag) => asText(tag)))].filter(Boolean),
    notes: asText(record.notes),
    rating: Math.max(0, Math.min(5, Math.round(asNumber(record.rating, 0)))),
    page: asNumber(record.page, 0),
    pages: asNumber(record.pages, 0),
    added: asDay(record.added, ''),
    finished: asDay(record.finished, ''),
  }
  item.name = item.title || asText(record.url).replace(/^https?:\/\/(www\.)?|\/$/g, '') || 'Untitled'
  item.words = fold([item.name, item.author, asText(record.url), item.notes, ...item.tags].join(' '))
  item.identity = identityOf(item)
  return item
})
const allItems = memo((list) => records(list).map(readItem))
const tagsOf = (record) => (typeof record.tags === 'string' ? readTags(record.tags) : asArray(record.tags))
const readTags = (typed) =>
  [...new Set(typed.split(/[,，、]/).map((tag) => tag.trim().replace(/^#/, '').toLowerCase()))].filter(
    Boolean,
  )
/** For comparing: "Émile" and "emile" are alike. */
const fold = (text) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()

/** Equal for two addresses of one page, however they were shared, and for two books of one title. */
function identityOf({ kind, link, title }) {
  if (kind === 'book' || !link) return fold(title).replace(/[\s.,:;!?'’"“”–—-]/g, '')
  const url = new URL(link)
  const tracking = /^(utm_.*|fbclid|gclid|igshid|mc_cid|mc_eid|ref_src)$/
  const query = [...url.searchParams].filter(([name]) => !tracking.test(name)).sort()
  const route = /^#[/!]/.test(url.hash) ? url.hash : ''
  return JSON.stringify([url.host.replace(/^(www|m)\./, ''), url.pathname.replace(/\/$/, ''), query, route])
}
/** Two books may share a title, so their authors must not disagree. */
function isSame(one, other) {
  const authorsAgree = !one.author || !other.author || fold(one.author) === fold(other.author)
  return one.identity !== '' && one.identity === other.identity && (one.kind === 'link' || authorsAgree)
}

/** Pairs of items that are one and the same, as when two offline devices saved it. */
const duplicatesIn = memo((items) => {
  const seen = new Map()
  return items.flatMap((item) => {
    if (!item.identity || item.record.duplicateOk) return []
    if (!seen.has(item.identity)) seen.set(item.identity, [])
    const first = seen.get(item.identity).find((other) => isSame(item, other))
    if (!first) seen.get(item.identity).push(item)
    return first ? [[first, item]] : []
  })
})

/** Every tag with its count, the most used first. */
const tagsIn = memo((items) => {
  const counts = new Map()
  for (const item of items) for (const tag of item.tags) counts.set(tag, (counts.get(tag) ?? 0) + 1)
  return [...counts].sort(
    ([tag, count], [other, otherCount]) => otherCount - count || tag.localeCompare(other),
  )
})

// ---- Edits

function addItem(fields) {
  edit((state) => {
    listAt(state, 'items').push({ id: id(), ...fields, status: 'to-read', added: today() })
  }, 'Added to your list')
}

/** Changes an item. One that was deleted elsewhere while its sheet is open here comes back. */
function changeItem(item, change, message) {
  edit((state) => {
    if (!find(state.items, item.id)) listAt(state, 'items').push(structuredClone(item.record))
    change(find(state.items, item.id))
  }, message)
}

/** An empty value removes its field. */
function setField(item, name, value) {
  changeItem(item, (record) => {
    record[name] = value || undefined
  })
}

function shelve(item, status, message) {
  const change = (record) => {
    record.status = status
    record.finished = status === 'done' ? today() : undefined
  }
  changeItem(item, change, message)
}

function changeTags(item, change) {
  changeItem(item, (record) => {
    record.tags = [...new Set(change(tagsOf(record)))]
  })
}

function deleteItem(item) {
  closeSheet()
  edit((state) => remove(state.items, item.id), 'Deleted')
}

/** Makes one item of two, with the tags and notes of both, on the shelf of whichever got further. */
function mergeItems(first, second) {
  const shelves = Object.keys(SHELVES)
  edit((state) => {
    const record = find(state.items, first.id)
    for (const [name, value] of Object.entries(second.record)) {
      if ((record[name] ?? '') === '') record[name] = value
    }
    record.tags = [...new Set([...first.tags, ...second.tags])]
    record.notes = [...new Set([first.notes, second.notes])].filter(Boolean).join('\n\n') || undefined
    if (shelves.indexOf(second.status) > shelves.indexOf(first.status)) record.status = second.status
    remove(state.items, second.id)
  }, 'Merged into one')
}

// ---- View: adding

/** What the add form holds. The share sheet and the bookmarklet fill it in through the page's address. */
let draft = sharedDraft(new URLSearchParams(location.search))

function sharedDraft(query) {
  const [title, text, url] = ['title', 'text', 'url'].map((name) => query.get(name)?.trim() ?? '')
  // Android puts the link in `text`, often after the title. Punctuation after it is the sentence's.
  const inText = /https?:\/\/(?:[^\s()]|\([^\s()]*\))+/i.exec(text)?.[0].replace(/[.,;:!?"”']+$/, '')
  const link = url || inText || (asLink(text) ? text : '')
  const around = link ? text.split(link) : [text]
  const words = around
    .filter((part) => /[\p{L}\d]/u.test(part))
    .map((part) => part.replace(/[\s:|–—-]+$/, '').trim())
    .join(' ')
  const notes = title && words !== title ? words : ''
  const name = (title || words).replace(/\s+/g, ' ')
  if (link) return { entry: link, kind: 'link', detail: name, tags: '', notes }
  return { entry: name, detail: '', tags: '', notes }
}

function clearDraft() {
  draft = { entry: '', detail: '', tags: '', notes: '' }
  history.replaceState(null, '', location.pathname)
  redraw()
  document.querySelector('#entry').focus()
}

function draftFields() {
  const [entry, detail] = [draft.entry.trim(), draft.detail.trim() || undefined]
  const kind = draft.kind ?? (asLink(entry) ? 'link' : 'book')
  const names = kind === 'link' ? { title: detail, url: asLink(entry) } : { title: entry, author: detail }
  return { kind, ...names, tags: readTags(draft.tags), notes: draft.notes.trim() || undefined }
}

function submitDraft(event, twin) {
  event.preventDefault()
  const { entry } = event.target.elements
  const fields = draftFields()
  if (!draft.entry.trim()) return complain(entry, 'Paste a link, or type the title of a book.')
  if (fields.kind === 'link' && !fields.url) return complain(entry, NOT_A_LINK)
  if (twin && event.submitter?.name !== 'anyway') return complain(entry, 'This is on your list already.')
  addItem({ ...fields, duplicateOk: twin ? true : undefined })
  show({ shelf: 'to-read', search: '', tag: '', order: 'newest' })
  clearDraft()
}

const NOT_A_LINK = 'That is not a web address. It should look like example.com/page.'

function addView(items) {
  const fields = draftFields()
  const candidate = readItem(fields)
  const twin = candidate.identity && items.find((item) => isSame(candidate, item))
  const type = (name) => (event) => {
    draft[name] = event.target.value
    event.target.form.elements.entry.setCustomValidity('')
    redraw()
  }
  const field = (name, label, hint) => html`<label class="field"><span>${label}</span>
    <input placeholder=${hint} .value=${live(draft[name])} @input=${type(name)}></label>`
  const more = () => html`
    <div class="tabs" role="radiogroup" aria-label="Kind">
      ${Object.entries(KINDS).map(
        ([kind, label]) => html`<label>
          <input type="radio" name="kind" value=${kind} .checked=${live(kind === fields.kind)} @change=${type('kind')}>
          ${icon(kind)} ${label}</label>`,
      )}
    </div>
    ${field('detail', fields.kind === 'link' ? 'Title' : 'Author', 'Optional')}
    ${field('tags', 'Tags', 'history, long reads')}
    <label class="field"><span>Notes</span>
      <textarea rows="2" .value=${live(draft.notes)} @input=${type('notes')}></textarea></label>
    <button type="button" class="quiet" @click=${clearDraft}>Cancel</button>`
  const twinNotice = () => html`<div class="notice stack tight">
    <p>Already on your list, under ${SHELVES[twin.status]}: <strong>${twin.name}</strong></p>
    <div class="row">
      <button type="button" @click=${() => openDetails(twin)}>Show it</button>
      <button name="anyway" class="quiet">Add anyway</button>
    </div>
  </div>`
  const started = draft.entry || draft.detail || draft.tags || draft.notes
  return html`<form class="add card" aria-label="Add to the list" novalidate @submit=${(event) => submitDraft(event, twin)}>
    <div class="row">
      <input id="entry" aria-label="Link or book title" placeholder="Add a link or a book" autocomplete="off"
        .value=${live(draft.entry)} @input=${type('entry')}>
      <button class="primary">Add</button>
    </div>
    <div aria-live="polite">${twin ? twinNotice() : nothing}</div>
    ${started ? html`<div class="more stack tight">${more()}</div>` : nothing}
  </form>`
}

// ---- View: the shelves

const filter = { shelf: 'to-read', search: '', tag: '', order: 'newest' }
const pages = pager(30)

function show(changes) {
  Object.assign(filter, changes)
  pages.reset()
  redraw()
}

const dayOf = (item) => (item.status === 'done' && item.finished) || item.added
const byAge = (one, other) => (dayOf(one) < dayOf(other)) - (dayOf(one) > dayOf(other))
const collator = new Intl.Collator(locale, { numeric: true })
const ORDERS = {
  newest: { label: 'Newest', sort: (items) => items.reverse().sort(byAge) },
  oldest: { label: 'Oldest', sort: (items) => items.reverse().sort(byAge).reverse() },
  rating: { label: 'Rating', sort: (items) => items.reverse().sort((a, b) => b.rating - a.rating) },
  title: { label: 'A to Z', sort: (items) => items.sort((a, b) => collator.compare(a.name, b.name)) },
}

/** A search or a tag looks on every shelf. */
const itemsToShow = memo((items, shelf, search, tag, order) => {
  const words = fold(search)
    .split(/\s+#?|^#/)
    .filter(Boolean)
  const matches = (item) =>
    (!tag || item.tags.includes(tag)) && words.every((word) => item.words.includes(word))
  return ORDERS[order].sort(items.filter(search.trim() || tag ? matches : (item) => item.status === shelf))
})

function shelvesView(items) {
  const { shelf, search, tag, order } = filter
  const searching = Boolean(search.trim() || tag)
  const shown = itemsToShow(items, shelf, search, tag, order)
  const tab = ([status, label]) => html`<button aria-pressed=${!searching && status === shelf}
    @click=${() => show({ shelf: status, search: '', tag: '' })}>
    ${label} <span class="count">${formatNumber(items.filter((item) => item.status === status).length)}</span>
  </button>`
  const row = (item) => itemView(item, searching)
  const list = html`<ul class="card list">${repeat(pages.take(shown), (item) => item.id, row)}</ul>`
  const hints = {
    'to-read': 'Nothing is waiting. Add what catches your eye.',
    reading: 'Nothing on the go. Start something from To read.',
    done: 'What you finish is kept here, with your rating and notes.',
  }
  return html`<section class="shelves stack" aria-label="Shelves">
    <div class="tabs">${Object.entries(SHELVES).map(tab)}</div>
    <div class="row">
      <label class="search grow">${icon('search')}
        <input type="search" aria-label="Search" placeholder="Search" .value=${live(search)}
          @input=${(event) => show({ search: event.target.value })}></label>
      <select aria-label="Order" @change=${(event) => show({ order: event.target.value })}>
        ${Object.entries(ORDERS).map(([key, { label }]) => html`<option value=${key} .selected=${key === order}>${label}</option>`)}
      </select>
    </div>
    <div class="found row" ?hidden=${!searching}>
      <p class="grow small muted" aria-live="polite">${plural(shown.length, 'match', 'matches')}${tag && ` tagged ${tag}`}</p>
      <button class="quiet small" @click=${() => show({ search: '', tag: '' })}>Clear</button>
    </div>
    ${duplicatesView(duplicatesIn(items))}
    ${shown.length ? list : html`<div class="card empty"><p>${searching ? 'Nothing on any shelf matches.' : hints[shelf]}</p></div>`}
    ${pages.controls(shown)}
  </section>`
}

function itemView(item, withShelf) {
  const { name, link, status, rating } = item
  const title = link
    ? html`<a href=${link} target="_blank" rel="noopener noreferrer">${name}</a>`
    : html`<button class="plain" @click=${() => openDetails(item)}>${name}</button>`
  const facts = [item.author || item.site, withShelf && SHELVES[status], ...item.tags.map((tag) => `#${tag}`)]
  const part =
    status === 'reading' && item.pages > 0 ? Math.max(0, Math.min(1, item.page / item.pages)) : undefined
  // An article is read in one sitting, so its button skips the middle shelf.
  const step =
    status === 'to-read' && item.kind === 'book'
      ? iconButton('book', `Start ${name}`, () => shelve(item, 'reading', 'Moved to Reading'), 'step')
      : iconButton('check', `Finish ${name}`, () => shelve(item, 'done', 'Moved to Done'), 'step')
  const progress = () => html`<div class="row small muted">
    <div class="meter grow" style="--part: ${part}"></div>${formatNumber(part, { style: 'percent' })}</div>`
  const verdict = () => html`<p class="small muted">
    ${rating ? html`<span class="stars" role="img" aria-label=${plural(rating, 'star')}>${'★'.repeat(rating)}</span>` : nothing}
    ${item.finished && nameDay(item.finished)}</p>`
  return html`<li class="item">
    ${coverView(item)}
    <div class="grow">
      <h2>${title}</h2>
      <p class="small muted truncate">${facts.filter(Boolean).join(' · ')}</p>
      ${part === undefined ? nothing : progress()}
      ${status === 'done' ? verdict() : nothing}
    </div>
    <div class="actions">
      ${status === 'done' ? nothing : step}${iconButton('more', `Details of ${name}`, () => openDetails(item))}
    </div>
  </li>`
}

/** Drawn, not fetched: no other site learns what is on the list. Links from one site share a colour. */
function coverView({ kind, site, name }) {
  // The longest part of en.wikipedia.org names the site.
  const [siteName] = site
    .split('.')
    .slice(0, -1)
    .sort((one, other) => other.length - one.length)
  const source = (kind === 'link' && siteName) || name.replace(/^(the|an?) +(?=\S)/i, '')
  const hue = [...source].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 360, 0)
  return html`<span class="cover ${kind}" style="--hue: ${hue}" aria-hidden="true">${[...source][0]}</span>`
}

function duplicatesView(pairs) {
  if (pairs.length === 0) return nothing
  const [first, second] = pairs[0]
  return html`<div class="notice stack tight">
    <p><strong>${first.name}</strong> is on your list twice.</p>
    <div class="row">
      <button @click=${() => mergeItems(first, second)}>Merge them</button>
      <button class="quiet" @click=${() => setField(second, 'duplicateOk', true)}>Keep both</button>
    </div>
  </div>`
}

const finishedByMonth = memo((items) => {
  const counts = new Map()
  for (const { status, finished } of items) {
    const month = finished.slice(0, 7)
    if (status === 'done') counts.set(month, (counts.get(month) ?? 0) + 1)
  }
  return counts
})

function overviewView(items) {
  const counts = finishedByMonth(items)
  const points = Array.from({ length: 12 }, (_, index) => {
    const month = addMonths(today().slice(0, 7), index - 11)
    const label = formatDay(month, { month: 'long', year: 'numeric' })
    return { label, short: formatDay(month, { month: 'narrow' }), value: counts.get(month) ?? 0 }
  })
  const formatAxis = (value) => (Number.isInteger(value) ? formatNumber(value) : '')
  const finished = () => html`<div class="card"><h2>Finished by month</h2>
    ${chart({ label: 'Finished by month', kind: 'bars', points, formatAxis })}</div>`
  function choose(tag) {
    show({ tag: tag === filter.tag ? '' : tag, search: '' })
    document.querySelector('.shelves .tabs').scrollIntoView({ block: 'nearest' })
  }
  const tags = tagsIn(items).slice(0, 24)
  const chip = ([tag, count]) => html`<button aria-pressed=${tag === filter.tag} @click=${() => choose(tag)}>
    <span class="truncate">${tag}</span> <span class="count">${formatNumber(count)}</span></button>`
  return html`<section class="overview stack" aria-label="Overview">
    ${tags.length ? html`<div class="card stack"><h2>Tags</h2><div class="chips">${repeat(tags, ([tag]) => tag, chip)}</div></div>` : nothing}
    ${points.some((point) => point.value) ? finished() : nothing}
  </section>`
}

// ---- View: sheets

function openDetails(item) {
  let latest = item
  const title = () => latest.name
  sheet(title, (state) => {
    const current = allItems(state.items).find((other) => other.id === item.id)
    latest = current ?? latest
    return html`${current ? nothing : html`<p class="notice" role="alert">This was deleted. Changing it brings it back.</p>`}
      ${detailsView(latest, allItems(state.items))}`
  })
}

/** Every field saves itself, so there is no Save button to forget. */
function detailsView(item, items) {
  const text = (name, label) => html`<label class="field"><span>${label}</span>
    <input data-value=${asText(item.record[name])} @input=${(event) => setField(item, name, event.target.value)}></label>`
  function saveNumber(name, field) {
    const number = field.value.trim() ? readings(field.value).find(Number.isInteger) : 0
    if (number >= 0) setField(item, name, number)
    else complain(field, 'Type a whole number, such as 120.')
  }
  const number = (name, label) => html`<label class="field"><span>${label}</span>
    <input inputmode="numeric" data-value=${item[name] || ''} @change=${(event) => saveNumber(name, event.target)}></label>`
  function saveLink({ target: field }) {
    if (field.value.trim() && !asLink(field.value)) complain(field, NOT_A_LINK)
    else setField(item, 'url', asLink(field.value))
  }
  const shelf = ([status, label]) => html`<label>
    <input type="radio" name="shelf" .checked=${live(status === item.status)} @change=${() => shelve(item, status)}>${label}</label>`
  const star = (count) => html`<button class="round quiet ${count <= item.rating ? 'lit' : ''}"
    aria-label=${plural(count, 'star')} aria-pressed=${count === item.rating}
    @click=${() => setField(item, 'rating', count === item.rating ? 0 : count)}>${icon('star')}</button>`
  const finished = () => html`<label class="field"><span>Finished on</span>
    <input type="date" data-value=${item.finished}
      @change=${({ target }) => asDay(target.value) && setField(item, 'finished', target.value)}></label>`
  return html`
    <div class="tabs" role="radiogroup" aria-label="Shelf">${Object.entries(SHELVES).map(shelf)}</div>
    <div class="rating" role="group" aria-label="Rating">${[1, 2, 3, 4, 5].map(star)}</div>
    ${item.kind === 'book' ? html`<div class="pair">${number('page', 'On page')}${number('pages', 'Of pages')}</div>` : nothing}
    <label class="field"><span>Notes</span>
      <textarea rows="4" placeholder="Thoughts, quotes, who recommended it" data-value=${item.notes}
        @input=${(event) => setField(item, 'notes', event.target.value)}></textarea></label>
    ${tagsView(item, items)}
    ${text('title', 'Title')}
    ${text('author', 'Author')}
    <label class="field"><span>Web address</span>
      <input inputmode="url" autocapitalize="off" data-value=${asText(item.record.url)} @change=${saveLink}></label>
    ${item.status === 'done' ? finished() : nothing}
    <div class="row">
      <p class="grow small muted">${item.added && `Added ${formatDay(item.added)}`}</p>
      <button class="danger" @click=${() => deleteItem(item)}>${icon('trash')} Delete</button>
    </div>`
}

function tagsView(item, items) {
  function add({ target: field }) {
    const typed = readTags(field.value)
    changeTags(item, (tags) => [...tags, ...typed])
    field.value = ''
  }
  const chip = (tag) => html`<button class="soft" aria-label="Remove tag ${tag}"
    @click=${() => changeTags(item, (tags) => tags.filter((other) => asText(other) !== tag))}>
    <span class="truncate">${tag}</span>${icon('close')}</button>`
  const known = tagsIn(items).slice(0, 100)
  return html`<div class="stack tight">
    <label class="field"><span>Add tags</span>
      <input list="known-tags" autocapitalize="off" enterkeyhint="done" placeholder="history, long reads" @change=${add}></label>
    <datalist id="known-tags">${known.map(([tag]) => html`<option value=${tag}></option>`)}</datalist>
    ${item.tags.length ? html`<div class="chips">${repeat(item.tags, (tag) => tag, chip)}</div>` : nothing}
  </div>`
}

function openSavingHelp() {
  const here = JSON.stringify(location.href.split(/[?#]/)[0])
  const query = 'new URLSearchParams({url:location.href,title:document.title,text:getSelection()})'
  const code = `javascript:${encodeURI(`void open(${here}+'?'+${query},'_blank','noopener')`)}`
  function explain(event) {
    event.preventDefault()
    toast('Drag it to your bookmarks bar')
  }
  sheet(
    'Save from anywhere',
    () => html`
      <div class="stack tight"><h3>On a computer</h3>
        <p class="muted">Drag this button to your bookmarks bar. On any page, click it to bring that page here,
          with the text you selected as a note.</p>
        <p><a class="button primary" href=${code} @click=${explain}>${icon('bookmark')} Save to ${document.title}</a></p></div>
      <div class="stack tight"><h3>On Android</h3>
        <p class="muted">Open this page over HTTPS and install it from the browser’s menu.
          ${document.title} then appears in every app’s share sheet.</p></div>
      <div class="stack tight"><h3>On an iPhone or iPad</h3>
        <p class="muted">Bookmark any page in Safari, then replace that bookmark’s address with this.</p>
        <input readonly aria-label="The bookmark’s address" value=${code} @focus=${(event) => event.target.select()}></div>`,
  )
}

// ---- View: the page

function view(state) {
  const items = allItems(state.items)
  const year = today().slice(0, 4)
  const thisYear = [...finishedByMonth(items)].filter(([month]) => month.startsWith(year))
  const finished = thisYear.reduce((sum, [, count]) => sum + count, 0)
  const welcome = html`<div class="shelves card empty">
    ${icon('book')}
    <h2>What will you read next?</h2>
    <p>Keep articles and books in one quiet place, on all your devices. Paste a link or type a title to begin.</p>
    <button class="soft" @click=${openSavingHelp}>${icon('bookmark')} Save from other apps</button>
  </div>`
  return html`<div class="page ${items.length ? 'filled' : ''}">
    <header class="header">
      <div>
        <p class="eyebrow">${finished ? `${formatNumber(finished)} finished this year` : 'Links and books'}</p>
        <h1>${document.title}</h1>
      </div>
      ${iconButton('bookmark', 'Save from anywhere', openSavingHelp)}
    </header>
    ${addView(items)}
    ${items.length ? html`${shelvesView(items)}${overviewView(items)}` : welcome}
  </div>`
}

Object.assign(icons, {
  book: 'M12 6.5C10 5 7 4.5 3 5v13c4-.5 7 0 9 1.5 2-1.5 5-2 9-1.5V5c-4-.5-7 0-9 1.5v13',
  bookmark: 'M6 4h12v17l-6-4.5L6 21zM12 7.5v5M9.5 10h5',
  star: 'M12 3l2.7 5.8 6.3.8-4.6 4.4 1.2 6.3-5.6-3.1-5.6 3.1L7.6 14 3 9.6l6.3-.8z',
})
start(store, view)
if (draft.entry) document.querySelector('#entry').focus()
