// ---- The checklist: a row a habit, and a field for a new one
/** @import { Habit, HabitRecord } from './state.js' */
import { addDays, complain, edit, formatNumber, icon, iconButton, memo, pager, plural, weekday } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { dayButton, moveBetweenDays } from './day-button.js'
import { openDetails, setArchived } from './details-sheet.js'
import { addHabit, nextColor, setAmount, takeOne } from './edits.js'
import { openNewForm } from './form-sheet.js'
import { submitting } from './pieces.js'
import { amountOn, daysFrom, isSkipped, isTapped, planOn } from './progress.js'
import { byGroup, habitsOf } from './state.js'
import { currentDay, store } from './store.js'
import { currentStreak } from './streaks.js'
import { describePlan, longDay, nameWeekday } from './wording.js'

const habitPages = pager(30)
/** A tap works out its own row only. */
const cachedRow = memo(habitRow)

/** @type {(habits: Habit[], now: string) => unknown} */
export const checklistView = (habits, now) => html`
  <div class="stack checklist">
    ${repeat(
      byGroup(habitPages.take(habits)),
      ([group]) => group,
      ([group, members]) => html`
      <section class="stack tight">
        ${group ? html`<h2 class="eyebrow">${group}</h2>` : nothing}
        <ul class="card list">${repeat(
          members,
          (habit) => habit.id,
          (habit) => cachedRow(habit, now),
        )}</ul>
      </section>`,
    )}
    ${habitPages.controls(habits)}
    ${addForm()}
  </div>`

/** @type {(habit: Habit, now: string) => unknown} */
function habitRow(habit, now) {
  const { length, unit } = currentStreak(habit, now)
  /** @param {string} day */
  const dayView = (day) =>
    dayButton(habit, day, {
      text: nameWeekday(weekday(day), 'narrow'),
      name: day === now ? 'today' : longDay(day),
      isTabStop: day === now,
    })
  return html`
    <li class="habit" data-color=${habit.color}>
      <div class="row">
        <button class="plain grow" @click=${() => openDetails(habit)}>
          <strong>${habit.name}</strong>
          <small class="muted">${describePlan(habit, now)}</small>
        </button>
        ${sideButton(habit, now)}
        <span class="streak number" role="img" aria-label="Streak: ${plural(length, unit)}" ?hidden=${length === 0}>
          ${icon('flame')}${formatNumber(length)}${{ day: '', week: ' wk', month: ' mo' }[unit]}
        </span>
      </div>
      <div class="days" @keydown=${moveBetweenDays}>${daysFrom(addDays(now, -6), now).map(dayView)}</div>
    </li>`
}

/**
 * Takes back a tap or, under a limit, says that today had none.
 * @type {(habit: Habit, now: string) => unknown}
 */
function sideButton(habit, now) {
  const [plan, amount] = [planOn(habit, now), amountOn(habit, now)]
  if (amount && isTapped(plan))
    return iconButton(
      'minus',
      `${habit.name}: one less`,
      () => edit((state) => takeOne(state, habit, now)),
      'quiet edits',
    )
  if (!plan.atMost || plan.goal === 0 || amount !== undefined || isSkipped(habit, now)) return nothing
  const logNone = () => edit((state) => setAmount(state, habit, now, 0))
  return html`<button class="quiet small none edits" aria-label="${habit.name}: none today" @click=${logNone}>None</button>`
}

/** @type {(name: string) => Habit | undefined} */
const habitNamed = (name) =>
  habitsOf(store.state).find((habit) => habit.name.toLowerCase() === name.toLowerCase())

/**
 * A habit of that name in the archive comes back, with its past.
 * @param {Partial<HabitRecord> & { name: string }} fields
 */
export function startHabit(fields) {
  const known = habitNamed(fields.name)
  if (known?.archived) return setArchived(known, false)
  const color = nextColor(store.state)
  edit((state) => addHabit(state, { color, ...fields }, currentDay()))
}

function addForm() {
  /** @param {HTMLFormElement} form */
  const addWithOptions = (form) => openNewForm(form.habitName.value, () => form.reset())
  const add = submitting((form) => {
    const name = form.habitName.value.trim()
    if (!name) return addWithOptions(form)
    if (habitNamed(name)?.archived === false)
      return complain(form.habitName, 'You have a habit of that name already.')
    startHabit({ name })
    form.reset()
  })
  /** @param {{ currentTarget: { form: HTMLFormElement } }} event */
  const showOptions = (event) => addWithOptions(event.currentTarget.form)
  return html`
    <form class="row wrap add edits" @submit=${add}>
      <input name="habitName" aria-label="New habit" placeholder="New habit" autocomplete="off">
      <button type="button" @click=${showOptions}>Options</button>
      <button class="primary">Add</button>
    </form>`
}
