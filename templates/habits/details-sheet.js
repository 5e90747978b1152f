// ---- A habit's sheet: its streaks, its calendar and its notes
/** @import { Habit } from './state.js' */
import {
  addMonths,
  closeSheet,
  edit,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  nameDay,
  plural,
  redraw,
  remove,
  weekday,
} from '#kit'
import { html, nothing } from '#synctool'
import { dayButton, moveBetweenDays, tapDay } from './day-button.js'
import { openDay, toggleSkip } from './day-sheet.js'
import { setDetails } from './edits.js'
import { openForm } from './form-sheet.js'
import { habitSheet, heatMap } from './pieces.js'
import { daysFrom, doneDaysOf, hasAmounts, isDone, isSkipped, lastDayOf, noteOn, partOn } from './progress.js'
import { openReminder } from './reminder-sheet.js'
import { weekFrom } from './state.js'
import { currentDay } from './store.js'
import { streaksOf } from './streaks.js'
import { longDay, nameTime, nameWeekday } from './wording.js'

/** @type {(habit: Habit, archived: boolean) => void} */
export function setArchived(habit, archived) {
  edit(
    (state) => setDetails(state, habit, { archived }),
    `${archived ? 'Archived' : 'Restored'} ${habit.name}`,
  )
}

/** @type {(habit: Habit) => void} */
export function deleteHabit(habit) {
  edit((state) => remove(state.habits, habit.id), `Deleted ${habit.name}`)
}

/**
 * The month shown, and what a tap on one of its days does.
 * @typedef {{ month: string, action: 'log' | 'skip' | 'note' }} Calendar
 */

/**
 * @param {Habit} opened
 * @param {Calendar} calendar
 */
export function openDetails(opened, calendar = { month: currentDay().slice(0, 7), action: 'log' }) {
  const back = () => openDetails(opened, calendar)
  habitSheet(opened, (habit) => {
    const now = currentDay()
    const { current, best } = streaksOf(habit, now)
    /** @param {() => void} action */
    const closing = (action) => () => {
      closeSheet()
      action()
    }
    return html`
      ${habit.description ? html`<p class="muted written">${habit.description}</p>` : nothing}
      <div class="chips">
        <button class="edits" aria-pressed=${isSkipped(habit, now)} ?hidden=${isDone(habit, now)} @click=${() => toggleSkip(habit, now)}>
          ${icon('skip')}Skip today
        </button>
        <button class="edits" aria-label="Note on today" @click=${() => openDay(habit, now, { isForNote: true })}>${icon('note')}Note</button>
        <button class="edits" @click=${() => openReminder(habit)}>${icon('bell')}${habit.reminder ? nameTime(habit.reminder) : 'Remind'}</button>
      </div>
      <dl class="stats">
        <div><dt>Current streak</dt><dd class="number">${plural(current.length, current.unit)}</dd></div>
        <div><dt>Best streak</dt><dd class="number">${plural(best.length, best.unit)}</dd></div>
        <div><dt>Days done</dt><dd class="number">${formatNumber(doneDaysOf(habit).length)}</dd></div>
      </dl>
      ${heatMap([lastDayOf(calendar.month), now].sort()[0], (day) => partOn(habit, day))}
      ${calendarView(habit, calendar, back)}
      ${notesView(habit, calendar.month, back)}
      <div class="row wrap actions">
        <button class="soft edits" @click=${() => openForm(habit)}>${icon('edit')}Edit</button>
        <button class="edits" @click=${closing(() => setArchived(habit, true))}>Archive</button>
        <button class="danger" @click=${closing(() => deleteHabit(habit))}>Delete</button>
      </div>`
  })
}

/** @type {(habit: Habit, calendar: Calendar, back: () => void) => unknown} */
function calendarView(habit, calendar, back) {
  const { month, action } = calendar
  const now = currentDay()
  const days = daysFrom(`${month}-01`, lastDayOf(month))
  const week = weekFrom(habit.plan.weekStart)
  const tabStop = days.findLast((day) => day <= now) ?? days[0]
  /** @param {Partial<Calendar>} change */
  const show = (change) => () => {
    Object.assign(calendar, change)
    redraw()
  }
  /** @type {(day: string, at: number) => unknown} */
  const dayView = (day, at) => {
    const taps = {
      log: () => tapDay(habit, day, back),
      skip: () => toggleSkip(habit, day),
      note: () => openDay(habit, day, { back, isForNote: true }),
    }
    // A holiday can be skipped ahead of time.
    const isDisabled = day > now && action === 'log'
    return dayButton(habit, day, {
      text: formatNumber(at + 1),
      name: longDay(day),
      isTabStop: day === tabStop,
      isDisabled,
      tap: taps[action],
      back,
    })
  }
  /** @type {(name: Calendar['action'], text: string) => unknown} */
  const tab = (name, text) =>
    html`<button class="edits" aria-pressed=${name === action} @click=${show({ action: name })}>${text}</button>`
  return html`
    <div class="stack tight">
      <div class="row wrap month">
        <h3 class="grow" aria-live="polite">${formatDay(month, { month: 'long', year: 'numeric' })}</h3>
        ${iconButton('left', 'Previous month', show({ month: addMonths(month, -1) }))}
        ${iconButton('right', 'Next month', show({ month: addMonths(month, 1) }))}
      </div>
      <div class="tabs" role="group" aria-label="What a tap on a day does">
        ${tab('log', hasAmounts(habit.plan) ? 'Log' : 'Tick')}${tab('skip', 'Skip')}${tab('note', 'Note')}
      </div>
      <div class="days calendar" @keydown=${moveBetweenDays}>
        ${week.map((day) => html`<small class="muted" aria-hidden="true">${nameWeekday(day, 'narrow')}</small>`)}
        ${week.slice(0, week.indexOf(weekday(days[0]))).map(() => html`<span></span>`)}
        ${days.map(dayView)}
      </div>
    </div>`
}

/** @type {(habit: Habit, month: string, back: () => void) => unknown} */
function notesView(habit, month, back) {
  const days = daysFrom(`${month}-01`, lastDayOf(month)).filter((day) => noteOn(habit, day).trim())
  /** @param {string} day */
  const noteView = (day) => html`
    <li>
      <button class="plain" @click=${() => openDay(habit, day, { back, isForNote: true })}>
        <small class="muted">${nameDay(day, currentDay())}</small><span class="written">${noteOn(habit, day)}</span>
      </button>
    </li>`
  return days.length > 0
    ? html`<ul class="list notes" aria-label="Notes">${days.reverse().map(noteView)}</ul>`
    : nothing
}
