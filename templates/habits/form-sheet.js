// ---- The form that makes or changes a habit
/** @import { Habit, Plan, State } from './state.js' */
import { closeSheet, complain, edit, formatNumber, icon, plural, readNumber, sheet, toast } from '#kit'
import { html, nothing } from '#synctool'
import { addHabit, changePlan, nextColor, setDetails, startOfChange } from './edits.js'
import { submitting } from './pieces.js'
import { hasPast } from './progress.js'
import { byGroup, COLORS, habitsOf, readHabit, recordOf, SCHEDULES, weekFrom, weekStartOf } from './state.js'
import { currentDay, store } from './store.js'
import { amountToType, nameWeekday } from './wording.js'

/** @type {(state: State) => string[]} */
const groupsOf = (state) => byGroup(habitsOf(state)).map(([group]) => group)

/**
 * The plan in a form, or undefined after saying what is wrong with it.
 * @type {(form: HTMLFormElement, before: Plan) => Plan | void}
 */
function planInForm(form, before) {
  const schedule = form.schedule.value
  const atMost = form.bound.value === 'most'
  const goal = form.goal.value.trim() ? (readNumber(form.goal.value) ?? -1) : 1
  const weekdays = new FormData(form).getAll('weekdays').map(Number)
  const everyDays = readNumber(form.everyDays.value) ?? 0
  if (goal < 0 || (goal === 0 && !atMost))
    return complain(form.goal, `Enter an amount, such as 8 or ${formatNumber(2.5)}.`)
  if (schedule === 'weekdays' && weekdays.length === 0) return toast('Choose at least one day.')
  if (schedule === 'interval' && !(Number.isInteger(everyDays) && everyDays >= 2 && everyDays <= 365))
    return complain(form.everyDays, 'Enter a whole number from 2 to 365.')
  return {
    schedule,
    weekdays: schedule === 'weekdays' ? weekdays : before.weekdays,
    timesAWeek: Number(form.timesAWeek.value),
    timesAMonth: Number(form.timesAMonth.value),
    everyDays: schedule === 'interval' ? everyDays : before.everyDays,
    goal,
    goalDays: Number(form.goalDays.value),
    unit: form.unit.value.trim(),
    atMost,
    measured: form.measured.checked,
    weekStart: before.weekStart,
  }
}

/**
 * Only what differs is written, which keeps state.json short and leaves other devices' edits alone.
 * @type {<Fields extends object>(fields: Fields, before: NoInfer<Fields>) => Partial<Fields>}
 */
const changesIn = (fields, before) =>
  Object.assign(
    {},
    ...Object.entries(fields).map(
      ([name, value]) => `${value}` !== `${Reflect.get(before, name)}` && { [name]: value },
    ),
  )

/**
 * Returns false if the form has a fault.
 * @type {(form: HTMLFormElement, habit: Habit, isNew: boolean) => boolean}
 */
function saveHabit(form, habit, isNew) {
  const name = form.habitName.value.trim()
  if (!name) complain(form.habitName, 'Give the habit a name.')
  const plan = name && planInForm(form, habit.plan)
  if (!plan) return false
  const typedGroup = form.group.value.trim()
  // "morning" joins the group Morning, unless this habit is the one that spells it so.
  const others = habitsOf(store.state).filter((other) => other.id !== habit.id)
  const namesake = others.find((other) => other.group.toLowerCase() === typedGroup.toLowerCase())
  const group = typedGroup === habit.group ? typedGroup : (namesake?.group ?? typedGroup)
  const color = form.color.value
  const details = changesIn({ name, group, color, description: form.description.value.trim() }, habit)
  const changes = changesIn(plan, habit.plan)
  const now = currentDay()
  if (isNew) {
    edit((state) => addHabit(state, { name, color, ...details, ...changes }, now))
    return true
  }
  const fields = Object.keys(changes)
  if (form.alsoPast?.checked) {
    edit((state) => {
      setDetails(state, habit, details)
      // With nothing changed, it is the plan as it stands that should reach back.
      changePlan(state, habit, fields.length > 0 ? changes : changedSoFar(habit))
    }, 'Saved for all days')
  } else if (fields.every((field) => field === 'unit')) {
    // A new unit alone is a correction of its name.
    edit((state) => setDetails(state, habit, { ...details, ...changes }))
  } else {
    const from = hasPast(habit, now) ? startOfChange(habit, changes, now) : undefined
    edit(
      (state) => {
        setDetails(state, habit, details)
        changePlan(state, habit, changes, from)
      },
      from && `Changed from ${from === now ? 'today' : 'tomorrow'} on`,
    )
  }
  return true
}

/**
 * The fields of the plan that were once different.
 * @type {(habit: Habit) => Partial<Plan>}
 */
const changedSoFar = (habit) =>
  Object.assign({}, ...habit.earlierPlans.map(({ plan }) => changesIn(habit.plan, plan)))

/** @type {(name: string, whenSaved: () => void) => void} */
export function openNewForm(name, whenSaved) {
  const blank = readHabit({ id: '', color: nextColor(store.state) }, weekStartOf(store.state))
  const save = submitting((form) => {
    if (!saveHabit(form, blank, true)) return
    whenSaved()
    closeSheet()
  })
  sheet(
    'New habit',
    (state) =>
      html`<form class="stack" data-color=${blank.color} @submit=${save}>${habitFields({ ...blank, name }, state)}</form>`,
  )
}

/** @param {Habit} opened */
export function openForm(opened) {
  sheet('Edit habit', (state) => {
    const record = recordOf(state, opened.id)
    if (!record) return undefined
    const habit = readHabit(record, weekStartOf(state))
    const save = submitting((form) => {
      if (!saveHabit(form, habit, false)) return
      form.reset()
      closeSheet()
    })
    return html`<form class="stack" data-color=${habit.color} data-record=${habit.id} @submit=${save}>${habitFields(habit, state)}</form>`
  })
}

/** @type {(habit: Habit, state: State) => unknown} */
const habitFields = (habit, state) => html`
  <label class="field">
    <span>Name</span><input name="habitName" autocomplete="off" autofocus data-value=${habit.name}>
  </label>
  ${scheduleFields(habit.plan)}
  <div>
    ${goalFields(habit.plan)}
    ${hasPast(habit, currentDay()) ? html`<label class="check"><input type="checkbox" name="alsoPast">Apply to past days too</label>` : nothing}
  </div>
  <label class="field">
    <span>Group</span>
    <input name="group" list="groups" placeholder="Morning, Health…" autocomplete="off" data-value=${habit.group}>
  </label>
  <datalist id="groups">${groupsOf(state)
    .slice(0, 50)
    .map((group) => html`<option value=${group}></option>`)}</datalist>
  <label class="field">
    <span>Description</span><textarea name="description" rows="1" data-value=${habit.description}></textarea>
  </label>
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
  <button class="primary">Save</button>`

/** @type {(most: number, period: string) => unknown} */
const timesOptions = (most, period) =>
  Array.from(
    { length: most },
    (_, at) => html`<option value=${at + 1}>${plural(at + 1, 'day')} a ${period}</option>`,
  )

/**
 * The style shows only the fields of the chosen schedule.
 * @param {Plan} plan
 */
const scheduleFields = (plan) => html`
  <fieldset class="stack tight">
    <legend>How often</legend>
    <div class="chips">
      ${Object.entries(SCHEDULES).map(
        ([value, text]) => html`
        <label><input type="radio" name="schedule" value=${value} .checked=${plan.schedule === value}>${text}</label>`,
      )}
    </div>
    <div class="chips for-weekdays">
      ${weekFrom(plan.weekStart).map(
        (day) => html`
        <label>
          <input type="checkbox" name="weekdays" value=${day} aria-label=${nameWeekday(day, 'long')}
            .checked=${plan.weekdays.includes(day)}>${nameWeekday(day, 'narrow')}
        </label>`,
      )}
    </div>
    <select class="for-weekly" name="timesAWeek" aria-label="Days a week" data-value=${plan.timesAWeek}>
      ${timesOptions(7, 'week')}
    </select>
    <select class="for-monthly" name="timesAMonth" aria-label="Days a month" data-value=${plan.timesAMonth}>
      ${timesOptions(31, 'month')}
    </select>
    <label class="row for-interval">
      Once every <input name="everyDays" inputmode="numeric" autocomplete="off" data-value=${amountToType(plan.everyDays)}> days
    </label>
  </fieldset>`

/** @param {Plan} plan */
const goalFields = (plan) => html`
  <div class="goal">
    <label class="field">
      <span>Aim for</span>
      <select name="bound" data-value=${plan.atMost ? 'most' : 'least'}>
        <option value="least">At least</option><option value="most">At most</option>
      </select>
    </label>
    <label class="field">
      <span>Goal</span>
      <input name="goal" inputmode="decimal" autocomplete="off" data-value=${amountToType(plan.goal)}>
    </label>
    <label class="field">
      <span>Unit</span><input name="unit" placeholder="km, cups…" autocapitalize="off" data-value=${plan.unit}>
    </label>
    <label class="field over">
      <span>Counted over</span>
      <select name="goalDays" data-value=${plan.goalDays}>
        ${[...new Set([1, 7, 30, plan.goalDays])].map((days) => html`<option value=${days}>${days > 1 ? `The last ${plural(days, 'day')}` : 'Each day'}</option>`)}
      </select>
    </label>
  </div>
  <label class="check">
    <input type="checkbox" name="measured" .checked=${plan.measured}>Type amounts, such as ${formatNumber(2.5)}
  </label>`
