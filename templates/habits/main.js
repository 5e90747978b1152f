// @ts-nocheck
import {
  addDays,
  addMonths,
  asArray,
  asDay,
  asNumber,
  asObject,
  asText,
  closeSheet,
  complain,
  daysBetween,
  edit,
  find,
  firstWeekday,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  icons,
  isDay,
  listAt,
  memo,
  move,
  objectAt,
  pager,
  plural,
  readings,
  records,
  redraw,
  remove,
  sheet,
  start,
  startOfWeek,
  toast,
  today,
  weekday,
} from '#kit'
import { html, id, nothing, open, repeat, svg } from '#synctool'

// ---- The state
//
// habits: [{
//   id, name, group, color, archived,
//   created: '2026-03-01',
//   schedule: 'daily' | 'weekdays' | 'weekly',
//   weekdays: [1, 3, 5],          for 'weekdays'; 0 is Sunday
//   timesAWeek: 3,                for 'weekly'
//   goal: 8, unit: 'glasses',     a goal above 1 makes it a counted habit
//   days: {
//     '2026-03-01': true,                  a tick: two devices that tick one day agree
//     '2026-03-02': { k3f9: 1, x8d2: 1 },  a count: one key a tap, so taps on two devices add up
//   },
// }]
// settings: { dayStartsAt: 0 }    the hour at which a new day begins
//
// Streaks and totals are worked out, never stored. To add a field: readHabit, habitForm, saveHabit.
const store = await open({ initial: { habits: [], settings: { dayStartsAt: 0 } } })

const COLORS = ['green', 'blue', 'violet', 'pink', 'orange', 'teal']
const SCHEDULES = { daily: 'Every day', weekdays: 'Chosen days', weekly: 'Times a week' }
const WEEK = [0, 1, 2, 3, 4, 5, 6].map((offset) => (firstWeekday + offset) % 7)
/** Up to this goal a tap adds one. Above it, a tap asks for the amount. */
const MOST_TAPS = 20

/** A record with every field present and sound, whatever a hand edit did to it. */
const readHabit = memo((record) => {
  const goal = Math.max(1, asNumber(record.goal, 1))
  const weekdays = WEEK.filter((weekday) => asArray(record.weekdays).includes(weekday))
  const days = Object.entries(asObject(record.days)).filter(([day]) => isDay(day))
  const counts = new Map(days.map(([day, mark]) => [day, countOf(mark, goal)]))
  return {
    id: record.id,
    name: asText(record.name).trim() || 'Untitled',
    group: asText(record.group).trim(),
    color: COLORS.includes(record.color) ? record.color : COLORS[0],
    archived: record.archived === true,
    created: asDay(record.created),
    schedule: Object.keys(SCHEDULES).includes(record.schedule) ? record.schedule : 'daily',
    weekdays: weekdays.length > 0 ? weekdays : WEEK,
    timesAWeek: Math.min(7, Math.max(1, Math.round(asNumber(record.timesAWeek, 3)))),
    goal,
    unit: asText(record.unit),
    counts,
    doneDays: [...counts.keys()].filter((day) => counts.get(day) >= goal).sort(),
  }
})

function countOf(mark, goal) {
  if (mark === true) return goal
  const taps = Object.values(asObject(mark))
  return Math.max(0, asNumber(mark) ?? taps.reduce((sum, amount) => sum + asNumber(amount, 0), 0))
}

const habitsOf = (state) => records(state.habits).map(readHabit)
const recordOf = (state, habitId) => records(state.habits).find((record) => record.id === habitId)
const dayStartOf = (state) => Math.min(6, Math.max(0, Math.round(asNumber(state.settings?.dayStartsAt, 0))))
const habitDay = () => today(dayStartOf(store.state))

// ---- What follows from it

const range = (length) => Array.from({ length }, (_, index) => index)
const countOn = (habit, day) => habit.counts.get(day) ?? 0
const isDone = (habit, day) => countOn(habit, day) >= habit.goal
const isRestDay = (habit, day) => habit.schedule === 'weekdays' && !habit.weekdays.includes(weekday(day))
const doneInWeek = (habit, day) =>
  range(7).filter((at) => isDone(habit, addDays(startOfWeek(day), at))).length

function isOnChecklist(habit, day) {
  if (isDone(habit, day)) return true
  return habit.schedule === 'weekly' ? doneInWeek(habit, day) < habit.timesAWeek : !isRestDay(habit, day)
}

/** Rest days break no streak, and neither does a day or a week that is not over yet. */
const streaksOf = memo((habit, now) => {
  const weekly = habit.schedule === 'weekly'
  const days = habit.doneDays.filter((day) => day <= now)
  const weeks = weekly ? groupBy(days, startOfWeek) : []
  const kept = weekly
    ? weeks.filter(([, done]) => done.length >= habit.timesAWeek).map(([week]) => week)
    : days
  const nextDue = (day) => {
    const next = addDays(day, weekly ? 7 : 1)
    return isRestDay(habit, next) ? nextDue(next) : next
  }
  let [run, best, due] = [0, 0, '']
  for (const day of kept) {
    run = day <= due ? run + 1 : 1
    best = Math.max(best, run)
    due = nextDue(day)
  }
  const alive = (weekly ? startOfWeek(now) : now) <= due
  return { current: alive ? run : 0, best, unit: weekly ? 'week' : 'day' }
})

/** `[key, items]` pairs, in the order in which the keys first appear. */
function groupBy(items, keyOf) {
  const groups = new Map()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key).push(item)
  }
  return [...groups]
}

// ---- The edits

function nextColor() {
  return COLORS[habitsOf(store.state).length % COLORS.length]
}

function addHabit(fields) {
  const habit = { id: id(), color: nextColor(), created: habitDay(), days: {}, ...fields }
  edit((state) => listAt(state, 'habits').push(habit))
}

function changeHabit(habit, change, message) {
  edit((state) => {
    const record = find(state.habits, habit.id)
    if (record) change(record)
  }, message)
}

function toggleDay(habit, day) {
  changeHabit(habit, (record) => {
    objectAt(record, 'days')[day] = isDone(habit, day) ? undefined : true
  })
}

/** Adds to a day's count, or takes from it. The day itself stays, so taps made elsewhere are not lost. */
function addToDay(habit, day, amount) {
  changeHabit(habit, (record) => {
    const days = objectAt(record, 'days')
    // A tick from before the habit was counted becomes a count, under a key that all devices agree on.
    if (typeof days[day] !== 'object' && countOn(habit, day) > 0) days[day] = { earlier: countOn(habit, day) }
    const taps = objectAt(days, day)
    if (amount > 0) taps[id()] = amount
    let excess = -amount
    for (const key of Object.keys(taps).sort()) {
      const taken = Math.min(excess, asNumber(taps[key], 0))
      if (taken > 0) taps[key] = taps[key] - taken || undefined
      excess -= Math.max(0, taken)
    }
  })
}

function setArchived(habit, archived) {
  const message = `${archived ? 'Archived' : 'Restored'} ${habit.name}`
  changeHabit(habit, (record) => Object.assign(record, { archived: archived || undefined }), message)
}

function deleteHabit(habit) {
  edit((state) => remove(state.habits, habit.id), `Deleted ${habit.name}`)
}

/** Groups stand in the order of their first habits, so this reorders both. */
function putBefore(later, earlier) {
  if (later && earlier) edit((state) => move(state.habits, later.id, earlier.id))
}

function setDayStart(hour) {
  edit((state) => {
    objectAt(state, 'settings').dayStartsAt = hour
  })
}

function saveHabit(form, record) {
  const { name, group, color, schedule, timesAWeek, goal, unit } = form.elements
  const fields = {
    name: name.value.trim(),
    group: group.value.trim(),
    color: color.value,
    schedule: schedule.value,
    weekdays: new FormData(form).getAll('weekdays').map(Number),
    timesAWeek: Number(timesAWeek.value),
    goal: goal.value.trim() ? readCount(goal.value) : 1,
    unit: unit.value.trim(),
  }
  if (!fields.name) return complain(name, 'Give the habit a name.')
  if (!(fields.goal >= 1)) return complain(goal, 'Enter a whole number, such as 8.')
  if (fields.weekdays.length === 0 && fields.schedule === 'weekdays') return toast('Choose at least one day.')

  // Only what differs is written, which keeps state.json short and leaves other devices' edits alone.
  const habit = readHabit(record)
  const changes = Object.fromEntries(
    Object.entries(fields).filter(([key, value]) => `${value}` !== `${habit[key]}`),
  )
  if (recordOf(store.state, record.id)) changeHabit(habit, (saved) => Object.assign(saved, changes))
  else addHabit({ ...record, name: fields.name, color: fields.color, ...changes, id: id() })
  if (record.id === undefined) document.querySelector('.add').reset()
  closeSheet()
}

const readCount = (typed) => readings(typed).find((count) => Number.isSafeInteger(count) && count >= 0)

// ---- The view

icons.flame = 'M12 3c1 4 6 6 6 11.5a6 6 0 0 1-12 0c0-2 1-3.5 2-4.5.5 1.5 1 2 2 2.5C9.5 9 10.5 5.5 12 3z'
icons.sprout = 'M12 21v-9M12 14c-5 0-8-3-8-8 5 0 8 3 8 8zM12 11c0-4.5 3-7 8-7 0 4.5-3 7-8 7z'

const IDEAS = [
  { name: 'Read' },
  { name: 'Drink water', goal: 8, unit: 'glasses' },
  { name: 'Exercise', schedule: 'weekly', timesAWeek: 3 },
]
const pages = { habits: pager(30), order: pager(30), archive: pager(20) }

const submitting = (save) => (event) => {
  event.preventDefault()
  save(event.target)
}
// 7 January 2024 was a Sunday.
const nameWeekday = (weekday, style) => formatDay(addDays('2024-01-07', weekday), { weekday: style })
const longDay = (day) => formatDay(day, { weekday: 'long', day: 'numeric', month: 'long' })
const progressOn = (habit, day) =>
  `${formatNumber(countOn(habit, day))} of ${formatNumber(habit.goal)} ${habit.unit}`.trim()
const byGroup = (habits) => groupBy(habits, (habit) => habit.group)
const inGroupOrder = (habits) => byGroup(habits).flatMap(([, members]) => members)

function view(state) {
  const now = habitDay()
  const all = habitsOf(state)
  const active = inGroupOrder(all.filter((habit) => !habit.archived))
  return html`
    <header class="header">
      <div><p class="eyebrow">${longDay(now)}</p><h1>${document.title}</h1></div>
      ${iconButton('settings', 'Settings', openSettings)}
    </header>
    <div class="board ${active.length > 0 ? 'in-use' : ''}">
      ${active.length > 0 ? summaryView(active, now) : emptyView()}
      <div class="stack checklist">
        ${repeat(
          byGroup(pages.habits.take(active)),
          ([group]) => group,
          ([group, habits]) => groupView(group, habits, now),
        )}
        ${pages.habits.controls(active)}
        ${addForm()}
      </div>
      ${active.length > 0 ? yearView(all, now) : nothing}
    </div>`
}

const emptyView = () => html`
  <section class="card empty">
    ${icon('sprout')}
    <h2>Start with one small thing</h2>
    <p>Tick it off each day and watch the streak grow. Pick an idea, or write your own below.</p>
    <div class="chips">
      ${IDEAS.map((idea) => html`<button @click=${() => addHabit(idea)}>${icon('plus')}${idea.name}</button>`)}
    </div>
  </section>`

function addForm() {
  const add = (form) => {
    const name = form.elements.name.value.trim()
    if (!name) return openForm({ color: nextColor() })
    addHabit({ name })
    form.reset()
  }
  const addWithOptions = (event) =>
    openForm({ name: event.currentTarget.form.elements.name.value, color: nextColor() })
  return html`
    <form class="row add" @submit=${submitting(add)}>
      <input name="name" aria-label="New habit" placeholder="New habit" autocomplete="off">
      <button type="button" @click=${addWithOptions}>Options</button>
      <button class="primary">Add</button>
    </form>`
}

function summaryView(habits, now) {
  const due = habits.filter((habit) => isOnChecklist(habit, now))
  const left = due.filter((habit) => !isDone(habit, now))
  const part = due.length > 0 ? 1 - left.length / due.length : 1
  const [headline, detail] =
    left.length > 0
      ? [
          `${formatNumber(due.length - left.length)} of ${formatNumber(due.length)} done today`,
          `Next: ${left[0].name}`,
        ]
      : [due.length > 0 ? 'All done for today' : 'Nothing due today', 'See you tomorrow']
  return html`
    <section class="card row summary">
      <span class="ring" style="--part: ${part}" aria-hidden="true">
        ${part === 1 ? icon('check') : formatNumber(part, { style: 'percent' })}
      </span>
      <div class="grow"><h2 aria-live="polite">${headline}</h2><p class="small truncate">${detail}</p></div>
    </section>`
}

const groupView = (group, habits, now) => html`
  <section class="stack tight">
    ${group ? html`<h2 class="eyebrow">${group}</h2>` : nothing}
    <ul class="card list">${repeat(
      habits,
      (habit) => habit.id,
      (habit) => habitView(habit, now),
    )}</ul>
  </section>`

function habitView(habit, now) {
  const { current, unit } = streaksOf(habit, now)
  const tapsToday = habit.goal > 1 && habit.goal <= MOST_TAPS
  const lastWeek = range(7).map((at) => addDays(now, at - 6))
  return html`
    <li class="habit" data-color=${habit.color}>
      <div class="row">
        <button class="plain grow" @click=${() => openDetails(habit.id)}>
          <strong>${habit.name}</strong>
          <small class="muted">${describePlan(habit, now)}</small>
        </button>
        ${tapsToday && countOn(habit, now) > 0 ? iconButton('minus', `${habit.name}: one less`, () => addToDay(habit, now, -1)) : nothing}
        <span class="streak number" role="img" aria-label="Streak: ${plural(current, unit)}" ?hidden=${current === 0}>
          ${icon('flame')}${formatNumber(current)}${unit === 'week' ? ' wk' : ''}
        </span>
      </div>
      <div class="days" @keydown=${moveBetweenDays}>
        ${lastWeek.map((day) => dayButton(habit, day, nameWeekday(weekday(day), 'narrow'), now))}
      </div>
    </li>`
}

function describePlan(habit, now) {
  const schedule = {
    daily: habit.goal > 1 ? '' : SCHEDULES.daily,
    weekdays: habit.weekdays.map((weekday) => nameWeekday(weekday, 'short')).join(', '),
    weekly: `${formatNumber(doneInWeek(habit, now))} of ${formatNumber(habit.timesAWeek)} this week`,
  }[habit.schedule]
  return [habit.goal > 1 && progressOn(habit, now), schedule].filter(Boolean).join(' · ')
}

/** One day of one habit. Tab stops only at `tabStop`; the arrow keys reach the others. */
function dayButton(habit, day, text, tabStop, onCount = () => openCount(habit.id, day)) {
  const [counted, done, now] = [habit.goal > 1, isDone(habit, day), habitDay()]
  const tap = () => {
    if (!counted) toggleDay(habit, day)
    else if (day === now && habit.goal <= MOST_TAPS) addToDay(habit, day, 1)
    else onCount()
  }
  const label = `${habit.name}, ${day === now ? 'today' : longDay(day)}${counted ? `: ${progressOn(habit, day)}` : ''}`
  return html`
    <button class="day ${done ? 'done' : ''} ${isRestDay(habit, day) ? 'rest' : ''}"
      style="--part: ${countOn(habit, day) / habit.goal}" title=${label} aria-label=${label}
      aria-pressed=${counted ? nothing : done} aria-current=${day === now ? 'date' : nothing}
      tabindex=${day === tabStop ? 0 : -1} ?disabled=${day > now} @click=${tap}>
      <span>${text}</span>${icon(done ? 'check' : 'plus')}
    </button>`
}

function moveBetweenDays(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 }[event.key]
  if (!step) return
  event.preventDefault()
  const days = [...event.currentTarget.closest('main, dialog').querySelectorAll('.day')]
  days[days.indexOf(event.target) + step]?.focus()
}

function yearView(habits, now) {
  const yearAgo = addDays(now, -364)
  const days = habits.flatMap((habit) => habit.doneDays.filter((day) => day >= yearAgo && day <= now))
  const ticks = new Map(groupBy(days, (day) => day).map(([day, same]) => [day, same.length]))
  const most = Math.max(1, ...ticks.values())
  return html`
    <section class="card stack year">
      <h2>The past year</h2>
      ${heatMap(now, (day) => (ticks.get(day) ?? 0) / most)}
      <dl class="stats">
        <div><dt>Ticks</dt><dd>${formatNumber(days.length)}</dd></div>
        <div><dt>Active days</dt><dd>${formatNumber(ticks.size)}</dd></div>
        <div><dt>This week</dt><dd>${formatNumber(days.filter((day) => day >= startOfWeek(now)).length)}</dd></div>
      </dl>
    </section>`
}

/** The 365 days up to `lastDay`, a column a week. `partOn(day)`, from 0 to 1, picks one of five shades. */
function heatMap(lastDay, partOn) {
  const firstDay = addDays(lastDay, -364)
  const offset = daysBetween(startOfWeek(firstDay), firstDay)
  const shades = ['', '', '', '', '']
  const months = []
  for (const at of range(365)) {
    const day = addDays(firstDay, at)
    const [x, y] = [Math.floor((at + offset) / 7) * 7, ((at + offset) % 7) * 7]
    const part = partOn(day)
    shades[part >= 1 ? 4 : Math.ceil(part * 3)] += `M${x + 1} ${y + 1}h4v4h-4z`
    if (/[13579]-01$/.test(day) && x < 350)
      months.push(svg`<text x=${x} y="63">${formatDay(day, { month: 'short' })}</text>`)
  }
  const label = `Heat map, ${formatDay(firstDay)} to ${formatDay(lastDay)}`
  return html`
    <svg class="heat-map" viewBox="0 0 371 66" role="img" aria-label=${label}>
      ${shades.map((squares, shade) => svg`<path d=${squares} style="--shade: ${shade * 25}%" />`)}${months}
    </svg>`
}

// ---- The sheets

/** A sheet about one habit. It closes if the habit is deleted. */
function habitSheet(habitId, habitView) {
  const current = (state) => habitsOf(state).find((habit) => habit.id === habitId)
  sheet(
    (state) => current(state).name,
    (state) => {
      const habit = current(state)
      return habit && html`<div class="stack" data-color=${habit.color}>${habitView(habit)}</div>`
    },
  )
}

function openDetails(habitId, firstMonth = habitDay().slice(0, 7)) {
  let month = firstMonth
  const turn = (count) => {
    month = [addMonths(month, count), habitDay().slice(0, 7)].sort()[0]
    redraw()
  }
  habitSheet(habitId, (habit) => {
    const now = habitDay()
    const { current, best, unit } = streaksOf(habit, now)
    const first = `${month}-01`
    const days = range(31)
      .map((at) => addDays(first, at))
      .filter((day) => day.startsWith(month))
    const lastDay = [days.at(-1), now].sort()[0]
    const countOnDay = (day) => () => openCount(habitId, day, () => openDetails(habitId, month))
    const closing = (action) => () => {
      closeSheet()
      action()
    }
    return html`
      <dl class="stats">
        <div><dt>Current streak</dt><dd>${plural(current, unit)}</dd></div>
        <div><dt>Best streak</dt><dd>${plural(best, unit)}</dd></div>
        <div><dt>Days done</dt><dd>${formatNumber(habit.doneDays.length)}</dd></div>
      </dl>
      ${heatMap(lastDay, (day) => countOn(habit, day) / habit.goal)}
      <div>
        <div class="row">
          <h3 class="grow" aria-live="polite">${formatDay(month, { month: 'long', year: 'numeric' })}</h3>
          ${iconButton('left', 'Previous month', () => turn(-1))}
          ${iconButton('right', 'Next month', () => turn(1))}
        </div>
        <div class="days calendar" @keydown=${moveBetweenDays}>
          ${WEEK.map((weekday) => html`<small class="muted" aria-hidden="true">${nameWeekday(weekday, 'narrow')}</small>`)}
          ${range(WEEK.indexOf(weekday(first))).map(() => html`<span></span>`)}
          ${days.map((day, at) => dayButton(habit, day, formatNumber(at + 1), lastDay, countOnDay(day)))}
        </div>
      </div>
      <div class="row">
        <button class="soft grow" @click=${() => openForm(recordOf(store.state, habitId))}>${icon('edit')}Edit</button>
        <button @click=${closing(() => setArchived(habit, true))}>Archive</button>
        <button class="danger" @click=${closing(() => deleteHabit(habit))}>Delete</button>
      </div>`
  })
}

function openCount(habitId, day, afterwards = closeSheet) {
  habitSheet(habitId, (habit) => {
    const setCount = (count) => addToDay(habit, day, count - countOn(habit, day))
    const save = ({ elements: { count: field } }) => {
      const count = field.value.trim() ? readCount(field.value) : 0
      if (count === undefined) return complain(field, 'Enter a whole number, such as 8.')
      setCount(count)
      afterwards()
    }
    const reachGoal = () => {
      setCount(Math.max(habit.goal, countOn(habit, day)))
      afterwards()
    }
    return html`
      <form class="stack" @submit=${submitting(save)}>
        <label class="field">
          <span>${longDay(day)}: how many ${habit.unit || 'times'}?</span>
          <input name="count" inputmode="numeric" autocomplete="off" autofocus placeholder="0"
            data-value=${countOn(habit, day) || ''}>
        </label>
        <div class="pair">
          <button type="button" class="soft" @click=${reachGoal}>${icon('check')}All ${formatNumber(habit.goal)}</button>
          <button class="primary">Save</button>
        </div>
      </form>`
  })
}

function openForm(opened) {
  let record = opened
  sheet(opened.id === undefined ? 'New habit' : 'Edit habit', (state) => {
    // If another device deletes the habit, the form stays with what was typed into it.
    const saved = recordOf(state, opened.id)
    record = saved ?? record
    return html`
      ${saved || opened.id === undefined ? nothing : html`<p class="error" role="alert">Deleted on another device. Saving brings it back.</p>`}
      ${habitForm(record, state)}`
  })
}

function habitForm(record, state) {
  const habit = readHabit(record)
  const groups = byGroup(habitsOf(state)).slice(0, 50)
  return html`
    <form class="stack" data-color=${habit.color} @submit=${submitting((form) => saveHabit(form, record))}>
      <label class="field">
        <span>Name</span>
        <input name="name" autocomplete="off" autofocus data-value=${asText(record.name)}>
      </label>
      <fieldset class="stack tight schedule">
        <legend>How often</legend>
        <div class="tabs">
          ${Object.entries(SCHEDULES).map(
            ([value, text]) => html`
            <label><input type="radio" name="schedule" value=${value} .checked=${habit.schedule === value}>${text}</label>`,
          )}
        </div>
        <div class="chips for-weekdays">
          ${WEEK.map(
            (weekday) => html`
            <label>
              <input type="checkbox" name="weekdays" value=${weekday} aria-label=${nameWeekday(weekday, 'long')}
                .checked=${habit.weekdays.includes(weekday)}>${nameWeekday(weekday, 'narrow')}
            </label>`,
          )}
        </div>
        <select class="for-weekly" name="timesAWeek" aria-label="Days a week" data-value=${habit.timesAWeek}>
          ${range(7).map((at) => html`<option value=${at + 1}>${plural(at + 1, 'day')} a week</option>`)}
        </select>
      </fieldset>
      <div class="pair">
        <label class="field">
          <span>Daily goal</span>
          <input name="goal" inputmode="numeric" autocomplete="off" data-value=${habit.goal}>
        </label>
        <label class="field">
          <span>Unit</span>
          <input name="unit" placeholder="glasses, pages…" autocapitalize="off" data-value=${habit.unit}>
        </label>
      </div>
      <label class="field">
        <span>Group</span>
        <input name="group" list="groups" placeholder="Morning, Health…" autocomplete="off" data-value=${habit.group}>
      </label>
      <datalist id="groups">${groups.map(([group]) => html`<option value=${group}></option>`)}</datalist>
      <fieldset>
        <legend>Colour</legend>
        <div class="chips swatches">
          ${COLORS.map(
            (color) => html`
            <label data-color=${color}>
              <input type="radio" name="color" value=${color} aria-label=${color} .checked=${habit.color === color}>${icon('check')}
            </label>`,
          )}
        </div>
      </fieldset>
      <button class="primary">Save</button>
    </form>`
}

function openSettings() {
  const nameHour = (hour) => formatDay(`2024-01-01T0${hour}:00Z`, { timeStyle: 'short' })
  sheet('Settings', (state) => {
    const active = inGroupOrder(habitsOf(state).filter((habit) => !habit.archived))
    const archived = habitsOf(state).filter((habit) => habit.archived)
    return html`
      <label class="field">
        <span>A new day starts at</span>
        <select data-value=${dayStartOf(state)} @change=${(event) => setDayStart(Number(event.target.value))}>
          ${range(7).map((hour) => html`<option value=${hour}>${hour === 0 ? 'Midnight' : nameHour(hour)}</option>`)}
        </select>
      </label>
      ${active.length > 1 ? orderView(active) : nothing}
      ${archived.length > 0 ? archiveView(archived) : nothing}`
  })
}

function orderView(habits) {
  const groups = byGroup(habits)
  const firsts = groups.map(([, members]) => members[0])
  const arrows = (name, habit, among) => {
    const [before, after] = [-1, 1].map((step) => among[among.indexOf(habit) + step])
    return html`
      <button class="round quiet" aria-label="Move ${name} up" aria-disabled=${!before} @click=${() => putBefore(habit, before)}>${icon('up')}</button>
      <button class="round quiet" aria-label="Move ${name} down" aria-disabled=${!after} @click=${() => putBefore(after, habit)}>${icon('down')}</button>`
  }
  const groupRows = ([group, shown]) => {
    const [, members] = groups.find(([name]) => name === group)
    const name = group || 'No group'
    return html`
      ${groups.length > 1 ? html`<li class="row"><span class="grow eyebrow">${name}</span>${arrows(name, members[0], firsts)}</li>` : nothing}
      ${repeat(
        shown,
        (habit) => habit.id,
        (habit) => html`
        <li class="row"><span class="grow">${habit.name}</span>${arrows(habit.name, habit, members)}</li>`,
      )}`
  }
  return html`
    <section>
      <h3>Order</h3>
      <ul class="list order">${repeat(byGroup(pages.order.take(habits)), ([group]) => group, groupRows)}</ul>
      ${pages.order.controls(habits)}
    </section>`
}

const archiveView = (habits) => html`
  <section>
    <h3>Archive</h3>
    <ul class="list">
      ${repeat(
        pages.archive.take(habits),
        (habit) => habit.id,
        (habit) => html`
        <li class="row">
          <span class="grow">${habit.name} <small class="muted">· ${plural(habit.doneDays.length, 'day')} done</small></span>
          <button aria-label="Restore ${habit.name}" @click=${() => setArchived(habit, false)}>Restore</button>
          ${iconButton('trash', `Delete ${habit.name}`, () => deleteHabit(habit))}
        </li>`,
      )}
    </ul>
    ${pages.archive.controls(habits)}
  </section>`

start(store, view)
