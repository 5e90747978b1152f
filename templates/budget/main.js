// @ts-nocheck
import {
  addMonths,
  asDay,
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
  isDay,
  listAt,
  locale,
  memo,
  nameDay,
  objectAt,
  pager,
  plural,
  readings,
  records,
  redraw,
  remove,
  sheet,
  start,
  today,
  touched,
} from '#kit'
import { html, id, live, nothing, open, repeat } from '#synctool'

// ---- The state
//
// entries: [{
//   id, day: '2026-03-01', note, category,    the id of a category, if it has one
//   amount: -1250, decimals: 2,               whole minor units, here 12.50 spent; income is positive
// }]
// categories: [{ id, name, emoji, color, limit: 40000, decimals: 2 }]    a monthly limit, if it has one
// settings: { currency: 'EUR' }
//
// Each record keeps the `decimals` it was entered with, so a change of currency never turns 12.50 into 1250.
// Totals are worked out, never stored. To add a field: readEntry, entryFields, saveEntry.
const store = await open({
  initial: {
    entries: [],
    categories: [
      { id: 'groceries', name: 'Groceries', emoji: '🥕', color: 'green' },
      { id: 'eating-out', name: 'Eating out', emoji: '🍜', color: 'orange' },
      { id: 'home', name: 'Home', emoji: '🏠', color: 'blue' },
      { id: 'transport', name: 'Transport', emoji: '🚲', color: 'teal' },
      { id: 'fun', name: 'Fun', emoji: '🎈', color: 'pink' },
    ],
    settings: {},
  },
})

const COLORS = ['green', 'blue', 'violet', 'pink', 'orange', 'teal']
const NO_CATEGORY = { id: '', name: 'No category', emoji: '🧾', color: 'grey' }
const INCOME = { name: 'Income', emoji: '💰', color: 'green' }

// The readers give a record with every field present and sound, whatever a hand edit did to it.
const readEntry = memo((record, decimals) => ({
  id: record.id,
  day: asDay(record.day, ''),
  amount: rescale(asNumber(record.amount, 0), record, decimals),
  category: asText(record.category),
  note: asText(record.note),
}))

const readCategory = (record, decimals) => ({
  id: record.id,
  name: asText(record.name).trim() || 'Untitled',
  emoji: asText(record.emoji),
  color: COLORS.includes(record.color) ? record.color : COLORS[1],
  limit: Math.max(0, rescale(asNumber(record.limit, 0), record, decimals)),
})

// ---- Money

const CURRENCIES = Intl.supportedValuesOf('currency')
/** Until the owner chooses. A currency's code mostly begins with its country's. */
const LIKELY_CURRENCY = (() => {
  const { region } = new Intl.Locale(locale).maximize()
  if (/AT|BE|BG|CY|DE|EE|ES|FI|FR|GR|HR|IE|IT|LT|LU|LV|MT|NL|PT|SI|SK/.test(region)) return 'EUR'
  const common = `AED ARS AUD BDT BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR ISK JPY KES KRW KWD
    MXN MYR NGN NOK NZD PEN PHP PKR PLN RON RUB SAR SEK SGD THB TRY TWD UAH VND ZAR`
  return common.split(/\s+/).find((code) => code.startsWith(region)) ?? 'USD'
})()

const currencyOf = memo((settings) => {
  const chosen = asText(settings?.currency).toUpperCase()
  const code = /^[A-Z]{3}$/.test(chosen) ? chosen : LIKELY_CURRENCY
  const format = new Intl.NumberFormat(locale, {
    style: 'currency',
    currency: code,
    currencyDisplay: 'narrowSymbol',
  })
  const symbol = format.formatToParts(0).find((part) => part.type === 'currency').value
  return { code, symbol, decimals: format.resolvedOptions().maximumFractionDigits }
})
const currency = () => currencyOf(store.state.settings)

/** A record's amount, in the minor units of a currency with `decimals`. */
function rescale(amount, record, decimals) {
  const entered = [0, 1, 2, 3, 4].includes(record.decimals) ? record.decimals : decimals
  const size = Math.round((Math.abs(amount) * 10 ** decimals) / 10 ** entered)
  return Number.isSafeInteger(size) ? Math.sign(amount) * size || 0 : 0
}

const money = (amount, options) =>
  formatNumber(amount / 10 ** currency().decimals || 0, {
    style: 'currency',
    currency: currency().code,
    ...options,
  })
const signedMoney = (amount) => money(amount, { signDisplay: 'exceptZero' })
const shortMoney = (amount) => money(amount, { trailingZeroDisplay: 'stripIfInteger' })

/** An amount as its owner would type it. */
function typedForm(amount) {
  const { decimals } = currency()
  const options = { useGrouping: false, minimumFractionDigits: decimals, numberingSystem: 'latn' }
  return formatNumber(Math.abs(amount) / 10 ** decimals, options)
}

/** Reads typed money as `{ sign, sizes }`, in minor units, or as `{ problem }`. Two sizes mean: ask. */
function readMoney(typed) {
  const { code, symbol, decimals } = currency()
  const isCurrency = (word) =>
    CURRENCIES.includes(word.toUpperCase()) || symbol.toLowerCase().replace(/\.$/, '') === word.toLowerCase()
  const withoutCurrency = (text) =>
    text
      .replace(symbol, '')
      .replace(/[A-Z]{0,2}\p{Sc}|[円元]/u, '')
      .replace(/(\p{L}+)\.?/u, (match, word) => (isCurrency(word) ? '' : match))
  // A currency may stand before or after the digits. Between them, as in 12€50, dropping it would make 1250.
  const bare = typed.normalize('NFKC').replace(/^\P{Nd}+|\P{Nd}+$/gu, withoutCurrency)
  const numbers = readings(bare)
  if (numbers.length === 0) return { problem: `Enter an amount, such as ${typedForm(1250)}.` }
  const exact = numbers.map((number) => Number((Math.abs(number) * 10 ** decimals).toPrecision(15)))
  if (exact.some((size) => size >= 1e14)) return { problem: 'That amount is too large.' }
  if (!exact.some(Number.isInteger)) {
    return { problem: `${code} has ${decimals > 0 ? `only ${decimals}` : 'no'} decimal places.` }
  }
  // Where there are no decimals, the mark in 1,234 can only part the thousands.
  const sizes = decimals === 0 ? [Math.max(...exact)] : exact.map(Math.round)
  return { sign: signOf(bare), sizes }
}

/** -1 or 1 if the text has a sign before its first digit, else 0. */
const signOf = (typed) => ({ '+': 1, '-': -1, '−': -1, '–': -1 })[/^\P{Nd}*?([-+−–])/u.exec(typed)?.[1]] ?? 0

// ---- What follows from the state

const total = (entries) => entries.reduce((sum, entry) => sum + entry.amount, 0)
const spentIn = (entries) => -total(entries.filter((entry) => entry.amount < 0))
const earnedIn = (entries) => total(entries.filter((entry) => entry.amount > 0))

/** The entries, newest first, and those of each month. Entries without a date are in the month ''. */
const indexEntries = memo((list, decimals) => {
  const all = records(list)
    .map((record) => readEntry(record, decimals))
    .reverse()
  all.sort((a, b) => (a.day < b.day) - (a.day > b.day))
  const months = new Map()
  for (const entry of all) {
    const month = entry.day.slice(0, 7)
    if (!months.has(month)) months.set(month, [])
    months.get(month).push(entry)
  }
  return { all, inMonth: (month) => months.get(month) ?? [] }
})
const entriesOf = (state) => indexEntries(state.entries, currency().decimals)

/** The categories, by their id as text. */
const indexCategories = memo(
  (list, decimals) =>
    new Map(records(list).map((record) => [`${record.id}`, readCategory(record, decimals)])),
)
const categoriesOf = (state) => indexCategories(state.categories, currency().decimals)
const categoryOf = (entry, categories) =>
  entry.amount > 0 ? INCOME : (categories.get(entry.category) ?? NO_CATEGORY)

/** Each category with what was `spent` in it, then what was spent in none. */
function spendingByCategory(entries, categories) {
  const spent = new Map([...categories.values()].map((category) => [category, 0]))
  for (const entry of entries.filter(({ amount }) => amount < 0)) {
    const category = categoryOf(entry, categories)
    spent.set(category, (spent.get(category) ?? 0) - entry.amount)
  }
  return [...spent].map(([category, amount]) => ({ ...category, spent: amount }))
}

const fold = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
const searchTextOf = memo((entry, name, decimals) => {
  const size = (Math.abs(entry.amount) / 10 ** decimals).toFixed(decimals)
  return fold(`${entry.note} ${name} ${entry.day} ${size} ${size.replace('.', ',')}`)
})

function search(state, query) {
  const [words, categories, { decimals }] = [fold(query).split(/\s+/), categoriesOf(state), currency()]
  return entriesOf(state).all.filter((entry) => {
    const text = searchTextOf(entry, categoryOf(entry, categories).name, decimals)
    return words.every((word) => text.includes(word))
  })
}

// ---- The edits

/** Writes `fields` into a record of the list `key`, or adds the record if the list lacks it. */
function saveRecord(key, record, fields, message) {
  edit((state) => {
    const saved = record.id !== undefined && find(state[key], record.id)
    if (saved) Object.assign(saved, fields)
    else listAt(state, key).push({ ...record, ...fields, id: id() })
    // From the first amount on, every device has to mean the same money by it.
    if (fields.decimals !== undefined) objectAt(state, 'settings').currency = currency().code
  }, message)
}

function deleteRecord(key, record, name) {
  closeSheet()
  edit((state) => remove(state[key], record.id), `Deleted ${name}`)
}

function setCurrency(code) {
  edit((state) => {
    objectAt(state, 'settings').currency = code
  })
}

/** Reads a field of money. Returns undefined after saying what is wrong, or after asking what was meant. */
function takeMoney(field, button) {
  const { sign, sizes, problem } = readMoney(field.value)
  if (problem) return complain(field, problem)
  const size = sizes.length === 1 ? sizes[0] : sizes.find((choice) => `${choice}` === button?.value)
  ui.question = size === undefined ? { field, typed: field.value, sizes } : undefined
  redraw()
  if (size !== undefined) return { sign, size }
  field.form.querySelector('.question').focus()
}

function saveEntry(event, record) {
  event.preventDefault()
  const form = event.target
  const { amount, kind, category, note, day } = form.elements
  const { decimals } = currency()
  const [entry, isNew] = [readEntry(record, decimals), record.id === undefined]
  const typed =
    isNew || touched(amount) ? takeMoney(amount, event.submitter) : { size: Math.abs(entry.amount) }
  if (!typed) return
  if (typed.size === 0) return complain(amount, 'Enter an amount above zero.')
  if (!isDay(day.value)) return complain(day, 'Choose a date.')

  const signed = (typed.sign || Number(kind.value)) * typed.size
  const fields = { day: day.value, category: signed < 0 ? category.value : '', note: note.value.trim() }
  // Only what differs is written, which keeps state.json short and leaves other devices' edits alone.
  for (const key of Object.keys(fields)) if (fields[key] === entry[key]) delete fields[key]
  if (signed !== entry.amount) Object.assign(fields, { amount: signed, decimals })
  saveRecord(
    'entries',
    record,
    fields,
    isNew ? `${signed < 0 ? 'Spent' : 'Received'} ${money(typed.size)}` : 'Saved',
  )

  const month = day.value.slice(0, 7)
  if (!isNew) return closeSheet()
  form.reset()
  amount.focus()
  ui.entering = false
  showMonth(month)
}

function saveCategory(event, record) {
  event.preventDefault()
  const { name, emoji, color, limit } = event.target.elements
  if (!name.value.trim()) return complain(name, 'Give the category a name.')
  const fields = { name: name.value.trim(), emoji: emoji.value.trim(), color: color.value }
  if (touched(limit)) {
    const typed = limit.value.trim() ? takeMoney(limit, event.submitter) : { size: 0 }
    if (!typed) return
    if (typed.sign < 0) return complain(limit, 'A limit cannot be below zero.')
    Object.assign(fields, {
      limit: typed.size || undefined,
      decimals: typed.size ? currency().decimals : undefined,
    })
  }
  saveRecord('categories', record, fields)
  closeSheet()
}

// ---- The view

icons.wallet = 'M4 7v10a2 2 0 0 0 2 2h14V9H6a2 2 0 0 1 0-4h11v4M16 14h.01'

/** What this tab is looking at. Without a `month`, it follows the calendar. */
const ui = { month: undefined, tab: 'Categories', query: '', entering: false, question: undefined }
const pages = { entries: pager(30), categories: pager(30) }
const NEW_ENTRY = {}

const thisMonth = () => today().slice(0, 7)
const shownMonth = () => ui.month ?? thisMonth()
const nameMonth = (month) => formatDay(month, { month: 'long', year: 'numeric' })

function show(changes) {
  Object.assign(ui, changes)
  redraw()
}

function showMonth(month) {
  pages.entries.reset()
  show({ month: month === thisMonth() ? undefined : month })
}

function view(state) {
  const month = shownMonth()
  const { all, inMonth } = entriesOf(state)
  const spending = spendingByCategory(inMonth(month), categoriesOf(state))
  // A desktop shows all the panels, a phone one at a time.
  const panel = (name, content) => html`
    <section class="card stack tight panel ${ui.tab === name ? 'chosen' : ''}" aria-label=${name}>${content}</section>`
  return html`
    <header class="header">
      <h1>${document.title}</h1>
      ${ui.month ? html`<button class="soft" @click=${() => showMonth(thisMonth())}>This month</button>` : nothing}
      ${iconButton('settings', 'Settings', () => sheet('Settings', currencyField))}
    </header>
    <div class="columns">
      <div class="stack">
        ${all.length > 0 ? summaryView(month, inMonth(month), spending) : emptyView()}
        ${quickForm(state)}
        <div class="tabs panel-tabs">
          ${['Categories', 'Entries', 'Trend'].map(
            (tab) => html`
            <button aria-pressed=${ui.tab === tab} @click=${() => show({ tab })}>${tab}</button>`,
          )}
        </div>
        ${panel('Categories', categoriesView(spending))}
      </div>
      <div class="stack more">
        ${panel('Trend', trendView(state, month))}
        ${panel('Entries', entriesView(state, month))}
      </div>
    </div>`
}

const emptyView = () => html`
  <section class="card empty">
    ${icon('wallet')}
    <h2>See where it goes</h2>
    <p>Add what you spent today. Give a category a monthly limit to see what is left.</p>
    <button class="soft" @click=${() => sheet('Settings', currencyField)}>Currency: ${currency().code}</button>
  </section>`

function currencyField() {
  const names = new Intl.DisplayNames(locale, { type: 'currency' })
  const codes = [...new Set([...CURRENCIES, currency().code])]
  return html`
    <label class="field">
      <span>Currency</span>
      <select data-value=${currency().code} @change=${(event) => setCurrency(event.target.value)}>
        ${codes.map((code) => html`<option value=${code}>${code} · ${names.of(code)}</option>`)}
      </select>
    </label>
    <p class="small muted">Amounts keep their numbers. Nothing is converted.</p>`
}

function summaryView(month, entries, spending) {
  const limited = spending.filter((category) => category.limit > 0)
  const left = limited.reduce((sum, category) => sum + category.limit - category.spent, 0)
  return html`
    <section class="card summary" aria-label="Summary">
      <div class="row">
        <h2 class="grow" aria-live="polite">${nameMonth(month)}</h2>
        ${iconButton('left', 'Previous month', () => showMonth(addMonths(month, -1)))}
        ${iconButton('right', 'Next month', () => showMonth(addMonths(month, 1)))}
      </div>
      <p class="spent"><strong>${money(spentIn(entries))}</strong> spent</p>
      <dl class="stats">
        <div><dt>Income</dt><dd>${money(earnedIn(entries))}</dd></div>
        <div><dt>Balance</dt><dd>${signedMoney(total(entries))}</dd></div>
        ${limited.length > 0 ? html`<div><dt>${left < 0 ? 'Over budget' : 'Left to spend'}</dt><dd>${money(Math.abs(left))}</dd></div>` : nothing}
      </dl>
    </section>`
}

/** On a phone it is one line until it is used. */
function quickForm(state) {
  const unfold = () => ui.entering || show({ entering: true })
  return html`
    <form class="card stack quick ${ui.entering ? 'entering' : ''}" aria-label="New entry" novalidate
      @submit=${(event) => saveEntry(event, NEW_ENTRY)}>
      ${entryFields(NEW_ENTRY, state, unfold)}
    </form>`
}

function entryFields(record, state, onUse) {
  const isNew = record.id === undefined
  const entry = readEntry(record, currency().decimals)
  const categories = categoriesOf(state)
  const chosen = categories.get(entry.category) ?? NO_CATEGORY
  const offered = new Set([...[...categories.values()].slice(0, 100), chosen, NO_CATEGORY])
  const followSign = ({ target: field }) => {
    if (signOf(field.value)) field.form.elements.kind.value = signOf(field.value)
    onUse?.()
    redraw()
  }
  return html`
    <div class="row">
      <label class="amount grow">
        <span aria-hidden="true">${currency().symbol}</span>
        <input name="amount" aria-label="Amount" inputmode="decimal" autocomplete="off" placeholder=${typedForm(0)}
          data-value=${isNew ? '' : typedForm(entry.amount)} @focus=${onUse} @click=${onUse} @input=${followSign}>
      </label>
      <button class="primary">${isNew ? html`${icon('plus')}Add` : 'Save'}</button>
    </div>
    ${questionView(isNew ? 'main' : 'dialog')}
    <div class="stack details">
      <div class="tabs" role="radiogroup" aria-label="Kind">
        <label><input type="radio" name="kind" value="-1" ?checked=${entry.amount <= 0}>Spending</label>
        <label><input type="radio" name="kind" value="1" ?checked=${entry.amount > 0}>Income</label>
      </div>
      <div class="chips for-spending" role="radiogroup" aria-label="Category">
        ${repeat(
          offered,
          (category) => category.id,
          (category) => html`
          <label>
            <input type="radio" name="category" value=${category.id} ?checked=${category === chosen}>
            <span aria-hidden="true">${category.emoji}</span>${category.name}
          </label>`,
        )}
      </div>
      <div class="pair">
        <input name="note" aria-label="Note" placeholder="Note" autocomplete="off" data-value=${entry.note}>
        <input name="day" aria-label="Date" type="date" max="9999-12-31" data-value=${isNew ? today() : entry.day}>
      </div>
    </div>`
}

/** Asks about an amount that reads two ways. Each answer submits the form again. */
function questionView(place) {
  const { field, typed, sizes } = ui.question ?? {}
  if (!field?.isConnected || !field.closest(place) || field.value !== typed) return nothing
  return html`
    <fieldset class="question" tabindex="-1">
      <legend>“${typed.trim()}” can be read two ways. Which did you mean?</legend>
      <div class="pair">${sizes.map((size) => html`<button class="soft" value=${size}>${money(size)}</button>`)}</div>
    </fieldset>`
}

const badge = (category) => html`
  <span class="badge" data-color=${category.color} aria-hidden="true">${category.emoji || [...category.name][0]}</span>`

function categoriesView(spending) {
  const spent = spending.reduce((sum, category) => sum + category.spent, 0)
  const largest = spending
    .filter((category) => category.spent > 0)
    .sort((a, b) => b.spent - a.spent)
    .slice(0, 20)
  const share = (category) => `${category.name} ${formatNumber(category.spent / spent, { style: 'percent' })}`
  const color = COLORS[(spending.length + 3) % COLORS.length]
  return html`
    <h2>Categories</h2>
    <div class="shares" role="img" aria-label="Shares of spending: ${largest.map(share).join(', ')}" ?hidden=${spent === 0}>
      ${largest.map((category) => html`<span data-color=${category.color} title=${share(category)} style="flex-grow: ${category.spent}"></span>`)}
    </div>
    <ul class="list">${repeat(pages.categories.take(spending), (category) => category.id, categoryView)}</ul>
    ${pages.categories.controls(spending)}
    <button class="quiet" @click=${() => openCategory({ color })}>${icon('plus')}New category</button>`
}

function categoryView(category) {
  const { name, limit, spent } = category
  const openIt = () => {
    if (category.id === NO_CATEGORY.id) return show({ tab: 'Entries', query: NO_CATEGORY.name })
    openCategory(records(store.state.categories).find((record) => record.id === category.id))
  }
  const standing =
    spent > limit ? html`<b class="danger">${money(spent - limit)} over</b>` : `${money(limit - spent)} left`
  return html`
    <li>
      <button class="plain line" data-color=${category.color} @click=${openIt}>
        ${badge(category)}
        <span class="grow">
          <span class="row"><strong class="grow truncate">${name}</strong><strong class="number">${money(spent)}</strong></span>
          ${
            limit > 0
              ? html`
            <span class="meter ${spent > limit ? 'over' : ''}" style="--part: ${Math.min(1, spent / limit)}"></span>
            <small class="row muted"><span class="grow">${standing}</span><span>of ${shortMoney(limit)}</span></small>`
              : nothing
          }
        </span>
      </button>
    </li>`
}

/** Twelve months up to `month`, as points for a chart. `figuresOf` is given each month's entries. */
const yearOf = (state, month, figuresOf) =>
  Array.from({ length: 12 }, (_, at) => addMonths(month, at - 11)).map((key) => ({
    label: nameMonth(key),
    short: formatDay(key, { month: 'narrow' }),
    value: figuresOf(entriesOf(state).inMonth(key)),
  }))

const moneyChart = (options) =>
  chart({
    kind: 'bars',
    format: money,
    formatAxis: (amount) =>
      money(amount, { notation: 'compact', minimumFractionDigits: 0, maximumFractionDigits: 1 }),
    ...options,
  })

function trendView(state, month) {
  const points = yearOf(state, month, (entries) => [spentIn(entries), earnedIn(entries)])
  const used = points.filter(({ value: [spent, earned] }) => spent > 0 || earned > 0)
  if (used.length === 0)
    return html`<h2>Trend</h2><p class="muted hint">Spending and income will show here, month by month.</p>`
  const average = Math.round(used.reduce((sum, { value: [spent] }) => sum + spent, 0) / used.length)
  return html`
    <h2>Trend</h2>
    <p class="small muted">${money(average)} spent in an average month</p>
    ${moneyChart({ label: `Twelve months to ${nameMonth(month)}`, series: ['Spent', 'Income'], points })}`
}

function entriesView(state, month) {
  const query = ui.query.trim()
  const { inMonth } = entriesOf(state)
  const entries = query ? search(state, query) : [...inMonth(month), ...inMonth('')]
  const shown = pages.entries.take(entries)
  const categories = categoriesOf(state)
  const find = (event) => {
    pages.entries.reset()
    show({ query: event.target.value })
  }
  const dayHeading = (entry, at) =>
    entry.day === shown[at - 1]?.day
      ? nothing
      : html`<h3 class="eyebrow">${entry.day ? nameDay(entry.day) : 'No date'}</h3>`
  return html`
    <h2>Entries</h2>
    <input type="search" aria-label="Search all months" placeholder="Search all months" .value=${live(ui.query)} @input=${find}>
    <p class="small muted" role="status" ?hidden=${!query}>${plural(entries.length, 'entry', 'entries')}, ${signedMoney(total(entries))} in all</p>
    <p class="muted hint" ?hidden=${query || entries.length > 0}>Nothing in ${nameMonth(month)}.</p>
    <ul class="list entries">
      ${repeat(
        shown,
        (entry) => entry.id,
        (entry, at) => html`
        <li>${dayHeading(entry, at)}${entryView(entry, categoryOf(entry, categories))}</li>`,
      )}
    </ul>
    ${pages.entries.controls(entries)}`
}

const entryView = (entry, category) => html`
  <button class="plain line" @click=${() => openEntry(entry.id)}>
    ${badge(category)}
    <span class="grow">
      <strong class="truncate">${entry.note || category.name}</strong>
      ${entry.note ? html`<small class="muted truncate">${category.name}</small>` : nothing}
    </span>
    <strong class="number ${entry.amount > 0 ? 'good' : ''}">${signedMoney(entry.amount)}</strong>
  </button>`

// ---- The sheets

/** A form for a record of the list `key`. If another device deletes it, the form stays with what was typed. */
function recordSheet(title, key, opened, formView) {
  let record = opened
  sheet(title, (state) => {
    const saved = records(state[key]).find((candidate) => candidate.id === opened.id)
    record = saved ?? record
    return html`
      ${saved || opened.id === undefined ? nothing : html`<p class="error" role="alert">Deleted on another device. Saving brings it back.</p>`}
      ${formView(record, state)}`
  })
}

function openEntry(entryId) {
  const opened = records(store.state.entries).find((record) => record.id === entryId)
  recordSheet(
    'Edit entry',
    'entries',
    opened,
    (record, state) => html`
    <form class="stack" novalidate @submit=${(event) => saveEntry(event, record)}>
      ${entryFields(record, state)}
      <button type="button" class="danger" @click=${() => deleteRecord('entries', record, asText(record.note, 'the entry'))}>Delete</button>
    </form>`,
  )
}

function openCategory(opened) {
  const isNew = opened.id === undefined
  recordSheet(isNew ? 'New category' : 'Edit category', 'categories', opened, (record, state) => {
    const category = readCategory(record, currency().decimals)
    const points = yearOf(state, shownMonth(), (entries) =>
      spentIn(entries.filter((entry) => entry.category === `${record.id}`)),
    )
    return html`
      <form class="stack" data-color=${category.color} @submit=${(event) => saveCategory(event, record)}>
        ${points.some((point) => point.value > 0) ? moneyChart({ label: `${category.name}, month by month`, points }) : nothing}
        <div class="row">
          <label class="field grow">
            <span>Name</span>
            <input name="name" autocomplete="off" ?autofocus=${isNew} data-value=${asText(record.name)}>
          </label>
          <label class="field emoji"><span>Emoji</span><input name="emoji" autocomplete="off" data-value=${category.emoji}></label>
        </div>
        <label class="field">
          <span>Monthly limit</span>
          <input name="limit" inputmode="decimal" autocomplete="off" placeholder="None"
            data-value=${category.limit > 0 ? typedForm(category.limit) : ''} @input=${redraw}>
        </label>
        <fieldset>
          <legend>Colour</legend>
          <div class="chips swatches">
            ${COLORS.map(
              (color) => html`
              <label data-color=${color}>
                <input type="radio" name="color" value=${color} aria-label=${color} ?checked=${category.color === color}>${icon('check')}
              </label>`,
            )}
          </div>
        </fieldset>
        <div class="row">
          <button class="primary grow">Save</button>
          ${isNew ? nothing : html`<button type="button" class="danger" @click=${() => deleteRecord('categories', record, category.name)}>Delete</button>`}
        </div>
        ${questionView('dialog')}
      </form>`
  })
}

start(store, view)
