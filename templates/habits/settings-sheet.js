// ---- Settings, the order of habits, and the archive
/** @import { Habit, State } from './state.js' */
import { edit, firstWeekday, icon, iconButton, move, pager, plural, sheet } from '#kit'
import { html, live, nothing, repeat } from '#synctool'
import { deleteHabit, setArchived } from './details-sheet.js'
import { changeSettings } from './edits.js'
import { doneDaysOf } from './progress.js'
import { activeHabits, byGroup, dayStartOf, habitsOf, WEEK, weekStartOf } from './state.js'
import { data } from './store.js'
import { nameTime, nameWeekday } from './wording.js'

const orderPages = pager(30)
const archivePages = pager(20)

/** @param {number} weekStartsOn */
const setWeekStart = (weekStartsOn) => edit((state) => changeSettings(state, { weekStartsOn }))

/**
 * Asked where no start of the week is chosen, a streak depends on it, and this device is used to another.
 * @param {State} state
 */
export function weekQuestion(state) {
  const weekStart = weekStartOf(state)
  if (state.settings?.weekStartsOn !== undefined || weekStart === firstWeekday) return nothing
  if (!activeHabits(state).some((habit) => habit.plan.schedule === 'weekly')) return nothing
  return html`
    <section class="card row wrap edits week-question">
      <p class="grow">When does your week start?</p>
      ${[firstWeekday, weekStart].map((day) => html`<button @click=${() => setWeekStart(day)}>${nameWeekday(day, 'long')}</button>`)}
    </section>`
}

export function openSettings() {
  /** @param {{ target: HTMLSelectElement }} event */
  const setDayStart = ({ target }) =>
    edit((state) => changeSettings(state, { dayStartsAt: Number(target.value) }))
  /** @param {{ target: HTMLSelectElement }} event */
  const chooseWeekStart = ({ target }) => setWeekStart(Number(target.value))
  /** @param {{ target: HTMLInputElement }} event */
  const setCompact = ({ target }) =>
    edit((state) => changeSettings(state, { compact: target.checked || undefined }))
  sheet('Settings', (state) => {
    const active = activeHabits(state)
    const archived = habitsOf(state).filter((habit) => habit.archived)
    return html`
      <label class="check">
        <input type="checkbox" .checked=${live(state.settings?.compact === true)} @change=${setCompact}>Compact view: one line a habit
      </label>
      <label class="field">
        <span>A new day starts at</span>
        <select data-value=${dayStartOf(state)} @change=${setDayStart}>
          <option value="0">Midnight</option>
          ${[1, 2, 3, 4, 5, 6].map((hour) => html`<option value=${hour}>${nameTime(`0${hour}:00`)}</option>`)}
        </select>
      </label>
      <label class="field">
        <span>A week starts on</span>
        <select data-value=${weekStartOf(state)} @change=${chooseWeekStart}>
          ${WEEK.map((day) => html`<option value=${day}>${nameWeekday(day, 'long')}</option>`)}
        </select>
      </label>
      ${active.length > 1 ? orderView(active) : nothing}
      ${archived.length > 0 ? archiveView(archived) : nothing}
      ${data.section()}`
  })
}

/**
 * Groups stand in the order of their first habits, so this reorders both.
 * @type {(later?: Habit, earlier?: Habit) => void}
 */
function putBefore(later, earlier) {
  if (later && earlier) edit((state) => move(state.habits, later.id, earlier.id))
}

/** @type {(name: string, habit: Habit, among: Habit[]) => unknown} */
function arrows(name, habit, among) {
  const [before, after] = [-1, 1].map((step) => among[among.indexOf(habit) + step])
  return html`
    <button class="round quiet edits" aria-label="Move ${name} up" aria-disabled=${!before} @click=${() => putBefore(habit, before)}>${icon('up')}</button>
    <button class="round quiet edits" aria-label="Move ${name} down" aria-disabled=${!after} @click=${() => putBefore(after, habit)}>${icon('down')}</button>`
}

/** @param {Habit[]} habits */
function orderView(habits) {
  const groups = new Map(byGroup(habits))
  const firsts = [...groups.values()].map((members) => members[0])
  /** @param {[string, Habit[]]} page */
  const groupRows = ([group, shown]) => {
    const members = groups.get(group) ?? shown
    const name = group || 'No group'
    return html`
      ${groups.size > 1 ? html`<li class="row"><span class="grow eyebrow">${name}</span>${arrows(name, members[0], firsts)}</li>` : nothing}
      ${repeat(
        shown,
        (habit) => habit.id,
        (habit) =>
          html`<li class="row"><span class="grow">${habit.name}</span>${arrows(habit.name, habit, members)}</li>`,
      )}`
  }
  return html`
    <section>
      <h3>Order</h3>
      <ul class="list order">${repeat(byGroup(orderPages.take(habits)), ([group]) => group, groupRows)}</ul>
      ${orderPages.controls(habits)}
    </section>`
}

/** @param {Habit[]} habits */
const archiveView = (habits) => html`
  <section>
    <h3>Archive</h3>
    <ul class="list">
      ${repeat(
        archivePages.take(habits),
        (habit) => habit.id,
        (habit) => html`
        <li class="row wrap">
          <span class="grow archived"><bdi>${habit.name}</bdi> <small class="muted">· ${plural(doneDaysOf(habit).length, 'day')} done</small></span>
          <button class="edits" aria-label="Restore ${habit.name}" @click=${() => setArchived(habit, false)}>Restore</button>
          ${iconButton('trash', `Delete ${habit.name}`, () => deleteHabit(habit), 'quiet edits')}
        </li>`,
      )}
    </ul>
    ${archivePages.controls(habits)}
  </section>`
