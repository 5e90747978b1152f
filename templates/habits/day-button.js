// ---- A day's button
/** @import { Habit } from './state.js' */
import { edit, icon } from '#kit'
import { html, nothing } from '#synctool'
import { openDay } from './day-sheet.js'
import { addOne, setAmount, setTicked } from './edits.js'
import {
  amountOn,
  hasAmounts,
  isDone,
  isOverLimit,
  isRestDay,
  isSkipped,
  isTapped,
  noteOn,
  partOn,
  planOn,
} from './progress.js'
import { currentDay } from './store.js'
import { describeAmount } from './wording.js'

/**
 * Ticks a day, or adds one to today. All else needs the day's sheet, which goes `back` when it is done.
 * @type {(habit: Habit, day: string, back?: () => void) => void}
 */
export function tapDay(habit, day, back) {
  const plan = planOn(habit, day)
  const isToday = day === currentDay()
  if (!hasAmounts(plan)) {
    const wasDone = isDone(habit, day)
    const message = wasDone ? 'Tick removed' : isSkipped(habit, day) ? 'Done, no longer skipped' : undefined
    edit((state) => setTicked(state, habit, day, !wasDone), message)
  } else if (plan.goal === 0 && amountOn(habit, day) === undefined)
    edit((state) => setAmount(state, habit, day, 0))
  else if (plan.goal > 0 && isToday && isTapped(plan)) edit((state) => addOne(state, habit, day))
  else openDay(habit, day, { back })
}

/** @type {(habit: Habit, day: string) => 'done' | 'skipped' | 'over' | 'rest' | 'open'} */
function lookOf(habit, day) {
  if (isDone(habit, day)) return 'done'
  if (isSkipped(habit, day)) return 'skipped'
  if (isOverLimit(habit, day)) return 'over'
  return isRestDay(habit, day) ? 'rest' : 'open'
}

/**
 * Tab stops at one day of each habit; the arrow keys reach the others. A right click or a long press opens the day.
 * @param {Habit} habit
 * @param {string} day
 * @param {{ text: string, name: string, isTabStop: boolean, isDisabled?: boolean, tap?: () => void, back?: () => void }} options
 */
export function dayButton(
  habit,
  day,
  { text, name, isTabStop, isDisabled, back, tap = () => tapDay(habit, day, back) },
) {
  const [plan, look, note] = [planOn(habit, day), lookOf(habit, day), noteOn(habit, day)]
  const isToday = day === currentDay()
  const facts = [
    hasAmounts(plan) && describeAmount(habit, day),
    look === 'skipped' && 'skipped',
    note && 'has a note',
  ]
  const label = [`${habit.name}, ${name}`, facts.filter(Boolean).join(', ')].filter(Boolean).join(': ')
  const symbol = { done: 'check', skipped: 'skip', over: 'close', rest: 'plus', open: 'plus' }[look]
  /** @param {Event} event */
  const openInstead = (event) => {
    event.preventDefault()
    openDay(habit, day, { back })
  }
  return html`
    <button class="day ${look} ${note ? 'noted' : ''} edits-in-place" style="--part: ${partOn(habit, day)}"
      title=${`${label}\n${note}`.trim()} aria-label=${label} aria-current=${isToday ? 'date' : nothing}
      aria-pressed=${hasAmounts(plan) ? nothing : look === 'done'} tabindex=${isTabStop ? 0 : -1}
      ?disabled=${isDisabled} @click=${tap} @contextmenu=${openInstead}>
      <span>${text}</span>${icon(symbol)}
    </button>`
}

/** @param {KeyboardEvent & { target: HTMLElement }} event */
export function moveBetweenDays(event) {
  /** @type {(area: Element | null) => HTMLElement[]} */
  const shownIn = (area) =>
    /** @type {HTMLElement[]} */ ([...(area?.querySelectorAll('.day') ?? [])]).filter(
      (day) => day.offsetParent,
    )
  const columns = Math.min(7, shownIn(event.target.closest('.days')).length)
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key]
  if (!step) return
  event.preventDefault()
  const days = shownIn(event.target.closest('main, dialog'))
  days[days.indexOf(event.target) + step]?.focus()
}
