// @ts-nocheck
import {
  addDays,
  asDay,
  asLink,
  asNumber,
  asObject,
  asText,
  chart,
  closeSheet,
  complain,
  daysBetween,
  edit,
  find,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  icons,
  isDay,
  listAt,
  memo,
  move,
  nameDay,
  objectAt,
  pager,
  readNumber,
  records,
  redraw,
  remove,
  sheet,
  start,
  today,
} from '#kit'
import { html, id, live, nothing, open, repeat } from '#synctool'

// ---- The state
//
// cards: [                                              In the order shown.
//   { id, type: 'links', title, links: [{ id, title, url }] },
//   { id, type: 'note', title, text },
//   { id, type: 'checklist', title, items: [{ id, text, done }] },
//   { id, type: 'countdown', title, day: '2027-06-21', yearly },
//   { id, type: 'tracker', title, unit, range: 'month', 'year' or 'all', values: { '2026-03-14': 72.4 } },
// ]
//
// To add a kind of card, give it an entry in TYPES: the fields it starts with, its view, and its settings.

const store = await open({ initial: { cards: [] } })

const TYPES = {
  links: {
    name: 'Links',
    about: 'The places you go every day',
    fields: { links: [] },
    view: linksView,
    settings: linksSettings,
  },
  note: {
    name: 'Note',
    about: 'Always open, saved as you type',
    fields: { text: '' },
    view: noteView,
  },
  checklist: {
    name: 'Checklist',
    about: 'Things to do, buy or pack',
    fields: { items: [] },
    view: checklistView,
    settings: checklistSettings,
  },
  countdown: {
    name: 'Countdown',
    about: 'Days until a trip or a birthday',
    fields: {},
    view: countdownView,
    settings: countdownSettings,
    startsInSettings: true,
  },
  tracker: {
    name: 'Tracker',
    about: 'A number over time, and its trend',
    fields: { values: {} },
    view: trackerView,
    settings: trackerSettings,
    startsInSettings: true,
  },
}
const UNKNOWN_TYPE = {
  name: 'Card',
  view: () => html`<p class="muted">This page cannot show this kind of card. What it holds is kept.</p>`,
}
const isKnown = (card) => Object.hasOwn(TYPES, asText(card.type))
const typeOf = (card) => (isKnown(card) ? TYPES[card.type] : UNKNOWN_TYPE)
const titleOf = (card) => asText(card.title).trim() || typeOf(card).name

// ---- Edits

function addCard(type) {
  const card = { id: id(), type, ...structuredClone(TYPES[type].fields) }
  closeSheet()
  edit((state) => {
    listAt(state, 'cards').push(card)
  }, `${TYPES[type].name} added`)
  document.querySelector(`[data-card="${card.id}"] :is(input, textarea, .body button)`)?.focus()
  if (TYPES[type].startsInSettings) openSettings(card, true)
}

/** Changes a card. One that was deleted elsewhere while its owner types in it here comes back. */
function changeCard(card, change, message) {
  edit((state) => {
    if (!find(state.cards, card.id)) listAt(state, 'cards').push(structuredClone(card))
    change(find(state.cards, card.id))
  }, message)
}

/** An empty value removes its field. */
function setField(card, name, value) {
  changeCard(card, (record) => {
    record[name] = value || undefined
  })
}

const moveCard = (card, other) => other && edit((state) => move(state.cards, card.id, other.id))

function deleteCard(card) {
  closeSheet()
  edit((state) => remove(state.cards, card.id), `${titleOf(card)} deleted`)
}

// A row is a link or a checklist item; `list` names the card's field that holds them.

function addRow(card, list, fields, message) {
  changeCard(card, (record) => listAt(record, list).push({ id: id(), ...fields }), message)
}

function changeRow(card, list, row, fields) {
  changeCard(card, (record) => Object.assign(find(record[list], row.id), fields))
}

function clearDone(card) {
  const change = (record) => {
    record.items = record.items.filter((item) => item?.done !== true)
  }
  changeCard(card, change, 'Ticked items cleared')
}

/** No value removes the day. */
function setValue(card, day, value, message) {
  const change = (record) => {
    objectAt(record, 'values')[day] = value
  }
  changeCard(card, change, message)
}

// ---- View: pieces that cards share

const pagers = new Map()
function pagerFor(card, place, size) {
  const key = `${place} ${card.id}`
  if (!pagers.has(key)) pagers.set(key, pager(size))
  return pagers.get(key)
}

/** A submit handler. `save` gets the form's fields, and returns true to have them emptied for the next entry. */
const onSubmit = (save) => (event) => {
  event.preventDefault()
  if (!save(event.target.elements)) return
  event.target.reset()
  event.target.querySelector('input').focus()
}

const textField = (card, name, label, hint, autofocus) => html`<label class="field"><span>${label}</span>
  <input placeholder=${hint} ?autofocus=${autofocus} data-value=${asText(card[name])}
    @input=${(event) => setField(card, name, event.target.value)}></label>`

/** A card's rows in its settings, to change, reorder and delete. */
function rowsEditor(card, list, nameOf, fieldsView) {
  const rows = records(card[list])
  const pages = pagerFor(card, 'settings', 20)
  function rowView(row) {
    const step = (by) => () => {
      const other = rows[rows.indexOf(row) + by]
      if (other) changeCard(card, (record) => move(record[list], row.id, other.id))
    }
    const deleteRow = () => changeCard(card, (record) => remove(record[list], row.id), 'Deleted')
    return html`<li class="editable">
      <div class="grow stack tight">${fieldsView(row)}</div>
      ${iconButton('up', `Move ${nameOf(row)} up`, step(-1))}
      ${iconButton('down', `Move ${nameOf(row)} down`, step(1))}
      ${iconButton('trash', `Delete ${nameOf(row)}`, deleteRow)}
    </li>`
  }
  if (rows.length === 0) return nothing
  return html`<div><ul class="list">${repeat(pages.take(rows), (row) => row.id, rowView)}</ul>${pages.controls(rows)}</div>`
}

// ---- View: links

const NOT_A_LINK = 'That is not a web address. It should look like example.com/page.'
const siteOf = (link) => asLink(link.url) && new URL(asLink(link.url)).host.replace(/^www\./, '')
const linkName = (link) => asText(link.title).trim() || siteOf(link) || asText(link.url) || 'Link'

function linksView(card) {
  const links = records(card.links)
  const pages = pagerFor(card, 'card', 23)
  // Drawn, not fetched: no other site learns what is on this page.
  function tile(link) {
    const [name, address] = [linkName(link), asLink(link.url)]
    const hue = [...name].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 360, 0)
    const face = html`<span class="badge" style="--hue: ${hue}" aria-hidden="true">${[...name][0]}</span>
      <span class="truncate">${name}</span>`
    if (!address) return html`<span class="tile muted" title="Not a web address">${face}</span>`
    return html`<a class="tile" href=${address} title=${address} target="_blank" rel="noopener noreferrer">${face}</a>`
  }
  return html`<div class="tiles">
      ${repeat(pages.take(links), (link) => link.id, tile)}
      <button class="tile plain" @click=${() => openNewLink(card)}><span class="badge add">${icon('plus')}</span>Add link</button>
    </div>
    ${pages.controls(links)}`
}

function openNewLink(card) {
  const save = onSubmit(({ address, label }) => {
    const url = asLink(address.value)
    if (!url) return complain(address, NOT_A_LINK)
    addRow(card, 'links', { title: label.value.trim() || undefined, url })
    closeSheet()
  })
  sheet(
    'Add link',
    () => html`<form class="stack" novalidate @submit=${save}>
      <label class="field"><span>Web address</span>
        <input name="address" inputmode="url" autocapitalize="off" autocomplete="off" placeholder="example.com" autofocus></label>
      <label class="field"><span>Name</span><input name="label" autocomplete="off" placeholder="Optional"></label>
      <button class="primary">Add</button>
    </form>`,
  )
}

function linksSettings(card) {
  function saveAddress(link, field) {
    if (asLink(field.value)) changeRow(card, 'links', link, { url: asLink(field.value) })
    else complain(field, NOT_A_LINK)
  }
  const fields = (link) => html`
    <input aria-label="Name" placeholder="Name" data-value=${asText(link.title)}
      @input=${(event) => changeRow(card, 'links', link, { title: event.target.value || undefined })}>
    <input aria-label="Web address" inputmode="url" autocapitalize="off" data-value=${asText(link.url)}
      @change=${(event) => saveAddress(link, event.target)}>`
  return rowsEditor(card, 'links', linkName, fields)
}

// ---- View: note

function noteView(card) {
  return html`<textarea rows="5" aria-label="Text of ${titleOf(card)}" placeholder="Write something…" data-value=${asText(card.text)}
    @input=${(event) => setField(card, 'text', event.target.value)}></textarea>`
}

// ---- View: checklist

const itemName = (item) => asText(item.text).trim() || 'Untitled'

function checklistView(card) {
  const items = records(card.items)
  const done = items.filter((item) => item.done === true)
  const ordered = [...items.filter((item) => item.done !== true), ...done]
  const pages = pagerFor(card, 'card', 15)
  const add = onSubmit(({ text }) => {
    if (!text.value.trim()) return complain(text, 'Type what to add.')
    const isOutOfSight = items.length - done.length >= 15
    addRow(
      card,
      'items',
      { text: text.value.trim() },
      isOutOfSight ? 'Added to the end of the list' : undefined,
    )
    return true
  })
  const row = (item) => html`<label class="check">
    <input type="checkbox" .checked=${live(item.done === true)}
      @change=${(event) => changeRow(card, 'items', item, { done: event.target.checked || undefined })}>
    <span>${itemName(item)}</span></label>`
  const progress = () => html`<div class="row">
    <div class="meter grow" style="--part: ${done.length / items.length}"></div>
    <small class="muted number">${formatNumber(done.length)} of ${formatNumber(items.length)}</small>
    <button class="quiet small" @click=${() => clearDone(card)}>Clear ticked</button>
  </div>`
  return html`<div>${repeat(pages.take(ordered), (item) => item.id, row)}</div>
    ${pages.controls(ordered)}
    <form class="row" novalidate @submit=${add}>
      <input name="text" aria-label="New item" placeholder="Add an item" autocomplete="off">
      <button class="round soft" aria-label="Add item">${icon('plus')}</button>
    </form>
    ${done.length ? progress() : nothing}`
}

function checklistSettings(card) {
  const fields = (item) => html`<input aria-label="Item" data-value=${asText(item.text)}
    @input=${(event) => changeRow(card, 'items', item, { text: event.target.value })}>`
  return rowsEditor(card, 'items', itemName, fields)
}

// ---- View: countdown

/** The next anniversary of `day`, from today on. In most years, February 29 is kept on the 28th. */
function nextAnniversary(day) {
  const inYear = (year) => asDay(`${year}${day.slice(4)}`, `${year}-02-28`)
  const year = Number(today().slice(0, 4))
  return [day, inYear(year), inYear(year + 1)].find((candidate) => candidate >= today())
}

function countdownView(card) {
  if (!asDay(card.day)) return html`<button @click=${() => openSettings(card)}>Choose a day</button>`
  const day = card.yearly === true ? nextAnniversary(asDay(card.day)) : asDay(card.day)
  const left = daysBetween(today(), day)
  const days = Math.abs(left)
  const words = `${days === 1 ? 'day' : 'days'} ${left > 0 ? 'to go' : 'ago'}`
  return html`<div>
    <p class="figure">${left ? html`<strong>${formatNumber(days)}</strong> ${words}` : html`<strong>Today</strong>`}</p>
    <p class="small">${formatDay(day, { dateStyle: 'full' })}${card.yearly === true ? ' · every year' : ''}</p>
  </div>`
}

function countdownSettings(card) {
  return html`<label class="field"><span>Day</span>
      <input type="date" data-value=${asDay(card.day, '')}
        @change=${({ target }) => isDay(target.value) && setField(card, 'day', target.value)}></label>
    <label class="check">
      <input type="checkbox" .checked=${live(card.yearly === true)} @change=${(event) => setField(card, 'yearly', event.target.checked)}>
      Repeats every year</label>`
}

// ---- View: tracker

const RANGES = {
  month: { label: 'Month', days: 30 },
  year: { label: 'Year', days: 365 },
  all: { label: 'All', days: Infinity },
}
const NOT_A_NUMBER = 'Type a number, such as 72.5.'
const formatValue = (value, options) => formatNumber(value, { maximumFractionDigits: 6, ...options })

/** A tracker's values, oldest first. */
const pointsIn = memo((values) =>
  Object.entries(asObject(values))
    .map(([day, value]) => ({ day, value: asNumber(value) }))
    .filter(({ day, value }) => isDay(day) && value !== undefined)
    .sort((one, other) => (one.day < other.day ? -1 : 1)),
)

/** The change over a range, and its chart. The range ends at the latest value, so a pause never empties it. */
const trendView = memo((points, days, unit, title) => {
  const latest = points.at(-1)
  const since = days === Infinity ? '' : addDays(latest.day, -days)
  const inRange = points.filter(({ day }) => day >= since)
  const shown = inRange.length > 1 ? inRange : points.slice(-2)
  const change = latest.value - shown[0].value
  const direction = change > 0 ? 'rising' : change < 0 ? 'falling' : 'minus'
  const amount = change ? `${formatValue(change, { signDisplay: 'always' })} ${unit}` : 'No change'
  const placed = shown.map(({ day, value }) => ({
    x: Date.parse(day),
    value,
    // Of thousands of points only a few are named, so each is named on demand.
    get label() {
      return formatDay(day)
    },
  }))
  return html`<p class="trend small muted"><span class="tag">${icon(direction)} ${amount}</span> since ${formatDay(shown[0].day)}</p>
    ${chart({ label: title, points: placed, format: formatValue })}`
})

function trackerView(card) {
  const points = pointsIn(card.values)
  const [latest, unit] = [points.at(-1), asText(card.unit)]
  const range = Object.hasOwn(RANGES, asText(card.range)) ? card.range : 'month'
  const figure = () => html`<p class="figure"><strong>${formatValue(latest.value)}</strong> ${unit}
    <small class="muted">${nameDay(latest.day)}</small></p>`
  const tab = ([key, { label }]) =>
    html`<button aria-pressed=${key === range} @click=${() => setField(card, 'range', key)}>${label}</button>`
  const trend = () => html`${trendView(points, RANGES[range].days, unit, titleOf(card))}
    <div class="tabs">${Object.entries(RANGES).map(tab)}</div>`
  return html`${latest ? figure() : html`<p class="muted">Log a value now and then, and the trend shows here.</p>`}
    ${points.length > 1 ? trend() : nothing}
    <form class="row" novalidate @submit=${onSubmit(({ number }) => logValue(card, today(), number))}>
      <input name="number" aria-label="Today’s value" placeholder="Today’s value" inputmode="decimal" autocomplete="off">
      <button class="soft">Log</button>
    </form>`
}

function logValue(card, day, field) {
  const value = readNumber(field.value)
  if (value === undefined) return complain(field, NOT_A_NUMBER)
  const before = asNumber(asObject(card.values)[day])
  const replacing = before === undefined ? '' : ` in place of ${formatValue(before)}`
  setValue(card, day, value, `Logged ${formatValue(value)}${replacing}`)
  return true
}

function trackerSettings(card) {
  const points = [...pointsIn(card.values)].reverse()
  const pages = pagerFor(card, 'settings', 7)
  const add = onSubmit(({ day, number }) =>
    isDay(day.value) ? logValue(card, day.value, number) : complain(day, 'Choose the day of this value.'),
  )
  const row = ({ day, value }) => html`<li class="row">
    <span class="grow">${nameDay(day)}</span>
    <input class="value" aria-label="Value of ${formatDay(day)}" inputmode="decimal"
      data-value=${formatValue(value, { useGrouping: false })} @change=${(event) => logValue(card, day, event.target)}>
    ${iconButton('trash', `Delete the value of ${formatDay(day)}`, () => setValue(card, day, undefined, 'Value deleted'))}
  </li>`
  // Many phones' number pads have no minus sign, so this form asks for the whole keyboard.
  return html`${textField(card, 'unit', 'Unit', 'kg, km, €')}
    <form class="past" novalidate @submit=${add}>
      <label class="field"><span>Day</span><input name="day" type="date" data-value=${today()}></label>
      <label class="field"><span>Value</span><input name="number" autocomplete="off"></label>
      <button class="soft">Log</button>
    </form>
    ${points.length ? html`<div><ul class="list">${repeat(pages.take(points), ({ day }) => day, row)}</ul>${pages.controls(points)}</div>` : nothing}`
}

// ---- View: sheets

const DELETED = html`<p class="small" role="alert">This card was deleted. Changing it brings it back.</p>`

/** Every field saves itself, so there is no Save button to forget. */
function openSettings(card, isNew) {
  let latest = card
  sheet(typeOf(card).name, (state) => {
    const current = records(state.cards).find((other) => other.id === card.id)
    latest = current ?? latest
    return html`${current ? nothing : DELETED}
      ${textField(latest, 'title', 'Title', typeOf(latest).name, isNew)}
      ${typeOf(latest).settings?.(latest)}
      <div class="pair">
        <button class="danger" @click=${() => deleteCard(latest)}>${icon('trash')} Delete card</button>
        <button class="primary" @click=${closeSheet}>Done</button>
      </div>`
  })
}

const typeIcon = (card) => html`<span class="type">${icon(isKnown(card) ? card.type : 'cards')}</span>`

function typesView() {
  const choice = ([type, { name, about }]) => html`<button @click=${() => addCard(type)}>
    ${typeIcon({ type })}<span>${name} <small class="muted">${about}</small></span></button>`
  return html`<div class="types">${Object.entries(TYPES).map(choice)}</div>`
}

function openArranger() {
  const pages = pager(30)
  sheet('Arrange cards', (state) => {
    const cards = records(state.cards)
    const step = (card, by) => () => moveCard(card, cards[cards.indexOf(card) + by])
    const row = (card) => html`<li class="row">
      ${typeIcon(card)}<span class="grow truncate">${titleOf(card)}</span>
      ${iconButton('up', `Move ${titleOf(card)} up`, step(card, -1))}
      ${iconButton('down', `Move ${titleOf(card)} down`, step(card, 1))}
    </li>`
    return html`<ul class="list">${repeat(pages.take(cards), (card) => card.id, row)}</ul>${pages.controls(cards)}`
  })
}

// ---- View: the page

const cardPages = pager(30)
let drawnCards = []
let dragged

/** The cards to draw. One that was deleted elsewhere stays for as long as its owner is typing in it here. */
function cardsToDraw(cards) {
  const typingIn = document.activeElement.closest('form, textarea')?.closest('[data-card]')
  const index = drawnCards.findIndex((card) => typingIn && asText(card.id) === typingIn.dataset.card)
  const page = cardPages.take(cards)
  if (index >= 0 && !cards.some((card) => card.id === drawnCards[index].id))
    page.splice(index, 0, drawnCards[index])
  drawnCards = page
  return page
}

function cardView(card, isDeleted) {
  function drag(next, event) {
    event?.dataTransfer.setData('application/x-card', card.id)
    event?.dataTransfer.setDragImage(event.currentTarget.parentElement, event.offsetX + 16, event.offsetY + 8)
    dragged = next
  }
  function dragOver(event) {
    if (!dragged) return
    event.preventDefault()
    event.currentTarget.toggleAttribute('data-target', event.type === 'dragover' && dragged.id !== card.id)
    if (event.type === 'drop') moveCard(dragged, card)
  }
  return html`<article class="card ${isKnown(card) ? card.type : ''}" aria-label=${titleOf(card)} data-card=${card.id}
    @dragover=${dragOver} @dragleave=${dragOver} @drop=${dragOver} @focusout=${() => isDeleted && setTimeout(redraw)}>
    <div class="row heading" draggable="true" @dragstart=${(event) => drag(card, event)} @dragend=${() => drag()}>
      ${typeIcon(card)}<h2 class="grow">${titleOf(card)}</h2>
      ${iconButton('more', `Edit ${titleOf(card)}`, () => openSettings(card))}
    </div>
    ${isDeleted ? DELETED : nothing}
    <div class="body stack tight">${typeOf(card).view(card)}</div>
  </article>`
}

// Each card spans as many thin grid rows as it is high, so that short cards leave no holes.
const sizes = new ResizeObserver((changes) => {
  for (const { target: card } of changes) {
    if (card.isConnected) card.style.setProperty('--rows', Math.ceil(card.offsetHeight / 4))
    else sizes.unobserve(card)
  }
})
function watchSizes() {
  for (const card of document.querySelectorAll('[data-card]:not([style])')) sizes.observe(card)
}

function view(state) {
  const cards = records(state.cards)
  const hour = new Date().getHours()
  const greeting = hour < 5 || hour >= 18 ? 'Good evening' : hour < 12 ? 'Good morning' : 'Good afternoon'
  const drawn = cardsToDraw(cards)
  const draw = (card) => cardView(card, !cards.includes(card))
  const welcome = () => html`<div class="card welcome">
    <div class="empty">
      ${icon('cards')}
      <h2>A start page that is yours</h2>
      <p>Pick a first card. Add as many as you like, in any order.</p>
    </div>
    ${typesView()}
  </div>`
  queueMicrotask(watchSizes)
  return html`<div class="stack">
    <header class="header">
      <div>
        <h1>${document.title}</h1>
        <p class="muted small">${greeting} · ${formatDay(today(), { weekday: 'short', day: 'numeric', month: 'short' })}</p>
      </div>
      ${cards.length > 1 ? iconButton('arrange', 'Arrange cards', openArranger) : nothing}
      ${cards.length ? iconButton('plus', 'Add a card', () => sheet('Add a card', typesView), 'primary') : nothing}
    </header>
    ${drawn.length ? html`<div class="cards">${repeat(drawn, (card) => card.id, draw)}</div>` : welcome()}
    ${cardPages.controls(cards)}
  </div>`
}

Object.assign(icons, {
  links: icons.link,
  note: 'M5 4h14v10l-6 6H5zM19 14h-6v6M9 9h6',
  checklist: 'M4 7l2 2 3.5-4M4 16l2 2 3.5-4M13 7.5h7M13 16.5h7',
  countdown: 'M6 3h12M6 21h12M7.5 3c0 7 9 11 9 18M16.5 3c0 7-9 11-9 18',
  tracker: 'M3 17l6-6 4 4 8-9',
  cards: 'M4 4h6v9H4zM14 4h6v4h-6zM14 12h6v8h-6zM4 17h6v3H4z',
  arrange: 'M8 19V5M4 9l4-4 4 4M16 5v14M12 15l4 4 4-4',
  rising: 'M7 17L17 7M9 7h8v8',
  falling: 'M7 7l10 10M17 9v8H9',
})
start(store, view)
