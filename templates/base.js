// `base`: what the templates share. Days, numbers, tolerant reading of the state, and the page's furniture.
globalThis.base = (() => {
  const { html, svg, render, nothing } = synctool

  // ---- Days. A day is its 'YYYY-MM-DD' key. Arithmetic runs in UTC, where every day has 24 hours.

  const DAY_MS = 86_400_000
  // Some systems report tags such as "en-US@posix", which Intl refuses.
  const locale = /^[a-z]{2,3}(-[a-z\d]{2,8})*/i.exec(navigator.language)?.[0] ?? 'en'
  // Ten years of streaks ask for the same few thousand keys at every tap, and toISOString is slow.
  const dayKeys = new Map()
  function keyOf(time) {
    const dayNumber = Math.floor(time / DAY_MS)
    if (!dayKeys.has(dayNumber)) dayKeys.set(dayNumber, new Date(time).toISOString().slice(0, 10))
    return dayKeys.get(dayNumber)
  }
  const isDay = (day) =>
    typeof day === 'string' && /^\d{4}-\d\d-\d\d$/.test(day) && keyOf(Date.parse(day) || 0) === day
  const addDays = (day, count) => keyOf(Date.parse(day) + count * DAY_MS)
  const daysBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / DAY_MS
  /** 0 is Sunday. */
  const weekday = (day) => new Date(day).getUTCDay()
  const startOfWeek = (day) => addDays(day, -((weekday(day) - firstWeekday + 7) % 7))
  /** A month is its 'YYYY-MM' key. */
  const addMonths = (month, count) =>
    keyOf(new Date(month).setUTCMonth(month.slice(5) - 1 + count)).slice(0, 7)

  /** The day on the owner's wall clock. With a `startHour` of 4, it is still yesterday at 3 at night. */
  function today(startHour = 0) {
    const now = new Date()
    return keyOf(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate(), now.getHours() - startHour))
  }

  const firstWeekday = (() => {
    const place = new Intl.Locale(locale).maximize()
    const week = place.getWeekInfo?.() ?? place.weekInfo
    if (week) return week.firstDay % 7
    // Not every browser tells.
    if (/AF|BH|DZ|EG|IQ|IR|JO|KW|LY|OM|QA|SD|SY/.test(place.region)) return 6
    return /BR|CA|CO|HK|ID|IL|IN|JP|KR|MX|PE|PH|PK|PT|SA|SG|TH|TW|US|ZA/.test(place.region) ? 0 : 1
  })()

  /** Calls `listener` when the local hour or day changes: by time passing, after sleep, or by travel. */
  function onClockChange(listener) {
    const read = () => `${today()} ${new Date().getHours()}`
    let last = read()
    const check = () => {
      if (last === read()) return
      last = read()
      listener()
    }
    setInterval(check, 1000)
    document.addEventListener('visibilitychange', check)
  }

  // Making a formatter takes far longer than using one.
  const formatters = new Map()
  function formatter(Kind, options) {
    const key = Kind.name + JSON.stringify(options)
    if (!formatters.has(key)) formatters.set(key, new Kind(locale, options))
    return formatters.get(key)
  }
  /** A day or a month in the owner's language. `options` are those of Intl.DateTimeFormat. */
  const formatDay = (day, options = { dateStyle: 'medium' }) =>
    formatter(Intl.DateTimeFormat, { ...options, timeZone: 'UTC', calendar: 'gregory' }).format(new Date(day))

  /** "Today", "Yesterday", or a short date, with its year unless that is this one. */
  function nameDay(day, now = today()) {
    const year = day.slice(0, 4) === now.slice(0, 4) ? undefined : 'numeric'
    const near = { '-1': 'Yesterday', 0: 'Today', 1: 'Tomorrow' }[daysBetween(now, day)]
    return near ?? formatDay(day, { weekday: 'short', day: 'numeric', month: 'short', year })
  }

  // ---- Numbers

  const formatNumber = (value, options = {}) => formatter(Intl.NumberFormat, options).format(value)
  const plural = (count, one, many = `${one}s`) => `${formatNumber(count)} ${count === 1 ? one : many}`
  const decimalMark = formatNumber(0.5).includes(',') ? ',' : '.'

  /**
   * Every number that typed text can mean, the locale's reading first:
   * '12,50' gives [12.5], '1.234,56' [1234.56], '1,234' both 1234 and 1.234, and 'abc' [].
   */
  function readings(typed) {
    const plain = typed
      .normalize('NFKC')
      .replace(/[٠-٩۰-۹]/g, (digit) => digit.charCodeAt(0) % 16) // Arabic and Persian digits
      .replace(/[०-९০-৯]/g, (digit) => (digit.charCodeAt(0) - 6) % 16) // Devanagari and Bengali digits
      .replace(/\p{Cf}/gu, '')
      .replace(/[−–]/, '-')
      .replace(/٫/, '.')
      .replace(/[\s'’٬]+/g, ' ')
    const [, sign, digits] = /^ ?([+-]?) ?([\d., ]*\d[.,]?) ?$/.exec(plain) ?? []
    const found = [decimalMark, decimalMark === '.' ? ',' : '.'].flatMap((mark) => {
      const [whole, fraction = '', extra] = digits?.split(mark) ?? ['?']
      // Groups are of three digits, or of two before the last, as in India.
      const wellGrouped = /^(\d*|[1-9]\d{0,2}([., ])(\d{3}\2)*\d{3}|[1-9]\d?,(\d\d,)+\d{3})$/.test(whole)
      if (!wellGrouped || extra !== undefined || /\D/.test(fraction)) return []
      return Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}`)
    })
    return [...new Set(found)].filter(Number.isFinite)
  }
  /** The number that typed text means in the owner's locale, or undefined. */
  const readNumber = (typed) => readings(typed)[0]

  // ---- Reading a state that may have been edited by hand. None of these throws.

  const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
  const asObject = (value) => (isObject(value) ? value : {})
  const asArray = (value) => (Array.isArray(value) ? value : [])
  const asText = (value, fallback = '') =>
    (['string', 'number'].includes(typeof value) && `${value}`) || fallback
  const asNumber = (value, fallback) => (asText(value).trim() && Number.isFinite(+value) ? +value : fallback)
  const asDay = (value, fallback) => (isDay(asText(value).slice(0, 10)) ? value.slice(0, 10) : fallback)

  /** The web address that a text is, with or without its https://. Undefined for all else, such as javascript:. */
  function asLink(value) {
    const text = asText(value).trim()
    const onThisNetwork = /^(localhost|\d+(\.\d+){3}|[\w-]+\.(local|lan))(:\d+)?([/?#]\S*)?$/i.test(text)
    const onTheWeb = /^([\p{L}\p{M}\d-]+\.)+([\p{L}\p{M}]{2,}|xn--[\w-]+)(:\d+)?([/?#]\S*)?$/iu.test(text)
    const address = onThisNetwork ? `http://${text}` : onTheWeb ? `https://${text}` : text
    try {
      return /^https?:\/\//i.test(address) ? new URL(address).href : undefined
    } catch {
      return undefined
    }
  }

  /** Remembers `compute`'s last result for each first argument. Unchanged parts of the state stay identical. */
  function memo(compute) {
    const cache = new WeakMap()
    return (source, ...given) => {
      // Only what `compute` takes counts: `map` also passes an index and the list.
      const rest = given.slice(0, compute.length - 1)
      if (Object(source) !== source) return compute(source, ...rest)
      const known = cache.get(source)
      if (known?.rest.every((value, index) => value === rest[index])) return known.result
      const result = compute(source, ...rest)
      cache.set(source, { rest, result })
      return result
    }
  }

  /** The id of each item. A record that lacks one, or repeats one, gets a stand-in such as '@3'. */
  function idsOf(list) {
    const unclaimed = new Set(list.map((item) => item?.id))
    const taken = new Set(unclaimed)
    return list.map((item, index) => {
      if (asText(item?.id) && unclaimed.delete(item.id)) return item.id
      let standIn = `@${index}`
      while (taken.has(standIn)) standIn += '+'
      return standIn
    })
  }
  /** The objects in a list, each with a unique `id`. For views; do not change the result. */
  const records = memo((list) =>
    idsOf(asArray(list)).flatMap((id, index) => {
      if (!isObject(list[index])) return []
      return list[index].id === id ? list[index] : { ...list[index], id }
    }),
  )

  // ---- Changing it, inside an edit. A record may have been deleted on another device a moment ago.

  function indexOf(list, id) {
    const index = asArray(list).findIndex((item) => item?.id === id)
    return index < 0 && /^@/.test(id) ? idsOf(asArray(list)).indexOf(id) : index
  }
  /** The record with an id from `records`, or undefined. */
  function find(list, id) {
    const record = asArray(list)[indexOf(list, id)]
    if (!isObject(record)) return undefined
    record.id = id
    return record
  }
  function remove(list, id) {
    const index = indexOf(list, id)
    if (index >= 0) list.splice(index, 1)
  }
  /** Moves a record to the place where another is. */
  function move(list, id, otherId) {
    const [from, to] = [indexOf(list, id), indexOf(list, otherId)]
    if (from < 0 || to < 0) return
    find(list, id)
    list.splice(to, 0, ...list.splice(from, 1))
  }
  /** `parent[key]`, made a list first if it is none. */
  function listAt(parent, key) {
    if (!Array.isArray(parent[key])) parent[key] = []
    return parent[key]
  }
  /** `parent[key]`, made an object first if it is none. */
  function objectAt(parent, key) {
    if (!isObject(parent[key])) parent[key] = {}
    return parent[key]
  }

  // ---- Drawing

  let app
  let drawing = false

  /** Shows `view(state)` in <main>, again after each change of the state and each new hour. */
  function start(store, view) {
    app = { store, view, main: document.querySelector('main') }
    app.main.tabIndex = -1
    document.body.append(toastArea)
    store.subscribe((state) => state === app.drawn || redraw())
    onClockChange(redraw)
    addEventListener('keydown', (event) => {
      const undoKeys = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key === 'z'
      if (undoKeys && !event.target.matches('textarea, input:not([type=checkbox], [type=radio])')) undo()
    })
  }

  /** Draws again. Call it after changing something that is not in the state, such as the open tab. */
  function redraw() {
    const focused = document.activeElement
    app.drawn = app.store.state
    drawing = true
    try {
      render(app.view(app.drawn), app.main)
      openSheet?.draw()
      // A row that moves loses the focus, and one that goes takes the focus with it.
      if (focused !== document.activeElement && document.activeElement === document.body) {
        const heir = focused.isConnected ? focused : heirOf(focused)
        heir.focus({ preventScroll: true })
      }
    } finally {
      drawing = false
    }
    showValues()
  }

  /** A button that was drawn anew elsewhere, say in another group, is known by its label. */
  function heirOf(gone) {
    const area = openSheet?.dialog ?? app.main
    const namesakes = [...area.querySelectorAll('button[aria-label]')].filter(
      (button) => button.getAttribute('aria-label') === gone.getAttribute('aria-label'),
    )
    return namesakes.length === 1 ? namesakes[0] : area
  }

  // ---- Fields. Write <input data-value=${note.text}> where you would write .value. The field then follows
  // the state, except while it holds text that is not saved yet or its owner is in the middle of typing.

  const TYPING_PAUSE_MS = 10_000
  const unsaved = new WeakSet()
  const awaitingChange = new WeakSet()
  const textBeforeKey = new WeakMap()
  let typing

  function showValues() {
    for (const field of document.querySelectorAll(':is(input, textarea, select)[data-value]')) {
      const [before, after] = [field.value, field.dataset.value]
      if (before === after && !field.form) unsaved.delete(field)
      if (before === after || unsaved.has(field) || typing?.field === field) continue
      const { selectionStart, selectionEnd } = field
      field.value = after
      if (field !== document.activeElement || typeof selectionStart !== 'number') continue
      // The caret stays with the text around it.
      const follow = (at) => (after.startsWith(before.slice(0, at)) ? at : at + after.length - before.length)
      field.setSelectionRange(Math.max(0, follow(selectionStart)), Math.max(0, follow(selectionEnd)))
    }
  }
  function stopTyping() {
    clearTimeout(typing?.timer)
    typing = undefined
    showValues()
  }
  const fieldListeners = {
    beforeinput: ({ target: field }) => textBeforeKey.set(field, field.value),
    input({ target: field }) {
      field.setCustomValidity?.('')
      unsaved.add(field)
      awaitingChange.add(field)
      clearTimeout(typing?.timer)
      typing = { field, timer: setTimeout(stopTyping, TYPING_PAUSE_MS) }
    },
    change: (event) => awaitingChange.delete(event.target),
    focusout({ target: field }) {
      // A browser forgets to send `change` for a field whose row has moved.
      if (awaitingChange.has(field)) field.dispatchEvent(new Event('change', { bubbles: true }))
      if (!field.form && !field.validity?.customError) unsaved.delete(field)
      stopTyping()
    },
    reset({ target: form }) {
      for (const field of form.elements) {
        unsaved.delete(field)
        field.setCustomValidity('')
      }
      typing = undefined
      setTimeout(showValues) // The fields are emptied after this event.
    },
  }
  for (const [type, listener] of Object.entries(fieldListeners)) {
    // What a redraw sets off is not the owner's doing, so no handler hears of it.
    addEventListener(type, (event) => (drawing ? event.stopPropagation() : listener(event)), true)
  }

  /** Whether the owner changed this field of a form. Save only those, and another device's edits stay. */
  const touched = (field) => unsaved.has(field)

  /** What to save from a <textarea> on each key: its text, then any lines that another device added unseen. */
  function typedText(field) {
    const seen = new Set(`${textBeforeKey.get(field) ?? field.dataset.value}\n${field.value}\n`.split('\n'))
    return [field.value, ...field.dataset.value.split(/\r\n?|\n/).filter((line) => !seen.has(line))].join(
      '\n',
    )
  }

  /** Says what is wrong with a field, which keeps its text. */
  function complain(field, message) {
    field.setCustomValidity(message)
    field.reportValidity()
  }

  // ---- Edits, with a toast that offers to take them back

  const toastArea = Object.assign(document.createElement('div'), { className: 'toast' })
  toastArea.setAttribute('role', 'status')
  let toastTimer

  /** Shows a message for a while, with a button if `action` is `{ label, run }`. No message hides it. */
  function toast(message, action) {
    clearTimeout(toastTimer)
    if (toastArea.contains(document.activeElement))
      (openSheet?.dialog ?? app.main).focus({ preventScroll: true })
    const button = action ? html`<button @click=${action.run}>${action.label}</button>` : nothing
    render(message ? html`<div><span>${message}</span>${button}</div>` : nothing, toastArea)
    const hide = () => (toastArea.matches(':focus-within') ? toast(message, action) : toast())
    if (message) toastTimer = setTimeout(hide, 10_000)
  }

  /** `store.update`, with an Undo toast if there is a `message`. If it cannot be saved, says so and throws. */
  function edit(change, message) {
    const before = app.store.state
    try {
      app.store.update(change)
    } catch (error) {
      toast(`Not saved. ${error.message}`)
      throw error
    }
    // An older toast has to go: its button would now take back this edit.
    if (app.store.state !== before) toast(message, { label: 'Undo', run: undo })
  }
  const undo = () => toast(app.store.undo() ? 'Undone' : 'Nothing to undo')

  // ---- Sheet

  let openSheet

  /**
   * Opens a modal sheet in place of any other. `view(state)` is drawn with the page, and closes the sheet by
   * returning undefined. `title` is a text, or a function of the state.
   */
  function sheet(title, view) {
    closeSheet()
    const dialog = Object.assign(document.createElement('dialog'), { className: 'sheet', tabIndex: -1 })
    const close = () => openSheet?.dialog === dialog && closeSheet()
    const draw = () => {
      const content = view(app.store.state)
      if (content === undefined) return close()
      const heading = typeof title === 'function' ? title(app.store.state) : title
      const header = html`<div class="header">
        <h2 id="sheet-title">${heading}</h2>${iconButton('close', 'Close', close)}
      </div>`
      render(html`<div class="stack">${header}${content}</div>`, dialog)
    }
    dialog.setAttribute('aria-labelledby', 'sheet-title')
    dialog.addEventListener('close', close)
    // A stray tap beside the sheet must not cost what was typed into it.
    dialog.addEventListener('click', (event) => {
      if (event.target === dialog && ![...dialog.querySelectorAll('form *')].some(touched)) close()
    })
    openSheet = { dialog, draw }
    document.body.append(dialog)
    redraw()
    if (!dialog.isConnected) return
    toast()
    dialog.append(toastArea)
    dialog.showModal()
  }

  function closeSheet() {
    if (!openSheet) return
    const { dialog } = openSheet
    openSheet = undefined
    document.body.append(toastArea)
    dialog.close()
    dialog.remove()
  }

  // ---- Pieces of views

  /** Pages a long list: `pager.take(items)` is the part to show, and `pager.controls(items)` turns the page. */
  function pager(size = 50) {
    let page = 0
    const first = (items) => Math.max(0, Math.min(page, Math.ceil(items.length / size) - 1)) * size
    const turn = (items, step) => (event) => {
      const next = first(items) + step * size
      if (next < 0 || next >= items.length) return
      const list = event.currentTarget.parentElement.parentElement
      page = next / size
      redraw()
      if (list.getBoundingClientRect().top < 0) list.scrollIntoView()
    }
    return {
      reset() {
        page = 0
      },
      take: (items) => items.slice(first(items), first(items) + size),
      controls(items) {
        if (items.length <= size) return nothing
        const [from, to] = [first(items), Math.min(first(items) + size, items.length)]
        return html`<div class="row">
          <button aria-label="Previous page" aria-disabled=${from === 0} @click=${turn(items, -1)}>${icon('left')}</button>
          <span class="grow small muted" style="text-align: center" aria-live="polite">
            ${formatNumber(from + 1)}–${formatNumber(to)} of ${formatNumber(items.length)}
          </span>
          <button aria-label="Next page" aria-disabled=${to === items.length} @click=${turn(items, 1)}>${icon('right')}</button>
        </div>`
      },
    }
  }

  /** Outlines on a 24 by 24 grid. Add your own: `base.icons.name = 'M…'`. */
  const icons = {
    plus: 'M12 5v14M5 12h14',
    minus: 'M5 12h14',
    check: 'M5 12.5l4.5 4.5L19 7.5',
    close: 'M6 6l12 12M18 6L6 18',
    left: 'M14.5 6l-6 6 6 6',
    right: 'M9.5 6l6 6-6 6',
    up: 'M6 14.5l6-6 6 6',
    down: 'M6 9.5l6 6 6-6',
    edit: 'M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5',
    trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
    search: 'M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5L20 20',
    settings:
      'M4 7h9M19 7h1M4 17h1M11 17h9M13 7a3 3 0 1 0 6 0 3 3 0 1 0-6 0M5 17a3 3 0 1 0 6 0 3 3 0 1 0-6 0',
    more: 'M4 12a1 1 0 1 0 2 0 1 1 0 1 0-2 0M11 12a1 1 0 1 0 2 0 1 1 0 1 0-2 0M18 12a1 1 0 1 0 2 0 1 1 0 1 0-2 0',
    link: 'M10 14a4 4 0 0 0 5.7 0l3.5-3.5a4 4 0 0 0-5.7-5.7l-1 1M14 10a4 4 0 0 0-5.7 0l-3.5 3.5a4 4 0 0 0 5.7 5.7l1-1',
    chart: 'M5 20v-7M12 20V4M19 20V9',
  }
  const icon = (name) =>
    html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${icons[name]} /></svg>`
  const iconButton = (name, label, onClick, look = 'quiet') =>
    html`<button type="button" class="round ${look}" aria-label=${label} title=${label} @click=${onClick}>${icon(name)}</button>`

  /**
   * A chart of `points`, each `{ label, value }`, with the same figures as a list for screen readers.
   * - kind 'bars': `value` may be a pair, named by `series`. A point's `short` replaces its label on the axis.
   * - kind 'line': a point's `x` (any rising number) places it; without, points are evenly spaced.
   */
  function chart({ label, points, kind = 'line', series = [], format = formatNumber, formatAxis = format }) {
    if (points.length === 0) return nothing
    const values = points.flatMap((point) => point.value)
    const bars = kind === 'bars'
    const [least, most] = [
      Math.min(...values, bars ? 0 : Infinity),
      Math.max(...values, bars ? 0 : -Infinity),
    ]
    // The grid lines fall on round numbers.
    const spread = most - least || Math.abs(most) || 1
    const power = 10 ** Math.floor(Math.log10(spread / 3))
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= spread / 3)
    const low = Math.floor(least / step) * step
    const steps = Math.max(1, Math.ceil((most - low) / step))
    const y = (value) => 100 - ((value - low) / (steps * step)) * 100
    const describe = (point) =>
      `${point.label}: ${[point.value]
        .flat()
        .map((value, at) => `${series[at] ?? ''} ${format(value)}`.trim())
        .join(', ')}`
    // Longer series are thinned out: a screen shows no more, and nobody would listen to more.
    const sample = (limit) =>
      points.filter((_, at) => (points.length - 1 - at) % Math.ceil(points.length / limit) === 0)
    const grid = Array.from({ length: steps + 1 }, (_, at) => low + at * step)
    return html`<figure class="chart" aria-label=${label}>
      <svg aria-hidden="true">
        ${grid.map((value) => svg`<line x2="100%" y1="${y(value)}%" y2="${y(value)}%" />`)}
        ${bars ? chartBars(points, y, describe) : chartLine(points, y, describe)}
        ${grid.map((value) => svg`<text y="${y(value)}%" dy="-4">${formatAxis(value)}</text>`)}
      </svg>
      <div class="visually-hidden"><ul>${sample(30).map((point) => html`<li>${describe(point)}</li>`)}</ul></div>
      ${series.length > 1 ? html`<figcaption aria-hidden="true">${series.map((name, at) => html`<span class="series-${at}">${name}</span>`)}</figcaption>` : nothing}
    </figure>`
  }

  // The left 12% of a chart is kept for the figures of its grid.
  function chartBars(points, y, describe) {
    const slot = 88 / points.length
    const labelEvery = Math.ceil(points.length / (points[0].short ? 12 : 6))
    return points.map((point, index) => {
      const values = [point.value].flat()
      const width = Math.min(8, (slot * 0.7) / values.length)
      const middle = 12 + slot * (index + 0.5)
      const bar = (value, at) => svg`<rect class="series-${at}" rx="3" width="${width * 0.9}%"
        x="${middle + width * (at - values.length / 2)}%" y="${Math.min(y(value), y(0))}%" height="${Math.abs(y(value) - y(0))}%" />`
      const name = (points.length - 1 - index) % labelEvery ? '' : (point.short ?? point.label)
      return svg`<g><title>${describe(point)}</title>${values.map(bar)}
        <text x="${middle}%" y="100%" dy="17" text-anchor="middle">${name}</text></g>`
    })
  }

  function chartLine(points, y, describe) {
    const places = points.map((point, index) => point.x ?? index)
    const span = places.at(-1) - places[0]
    const x = (index) => 12 + (span ? (places[index] - places[0]) / span : 1) * 86
    const line = points.map((point, index) => `${x(index).toFixed(2)},${y(point.value).toFixed(2)}`).join(' ')
    const dot = (point, index) =>
      points.length > 20 && index < points.length - 1
        ? []
        : svg`<circle cx="${x(index)}%" cy="${y(point.value)}%" r="4"><title>${describe(point)}</title></circle>`
    return svg`<svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <polygon points="${x(0)},100 ${line} 98,100" /><polyline points=${line} />
      </svg>
      ${points.flatMap(dot)}
      <text x="12%" y="100%" dy="17">${span ? points[0].label : ''}</text>
      <text x="100%" y="100%" dy="17" text-anchor="end">${points.at(-1).label}</text>`
  }

  return {
    today,
    isDay,
    addDays,
    addMonths,
    daysBetween,
    weekday,
    firstWeekday,
    startOfWeek,
    onClockChange,
    locale,
    formatDay,
    nameDay,
    formatNumber,
    plural,
    readings,
    readNumber,
    asText,
    asNumber,
    asDay,
    asLink,
    asArray,
    asObject,
    records,
    memo,
    find,
    remove,
    move,
    listAt,
    objectAt,
    start,
    redraw,
    edit,
    toast,
    touched,
    typedText,
    complain,
    sheet,
    closeSheet,
    pager,
    icons,
    icon,
    iconButton,
    chart,
  }
})()
