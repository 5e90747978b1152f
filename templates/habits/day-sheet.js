// ---- A day's sheet: its amount, a skip and a note
/** @import { Habit } from './state.js' */
import { closeSheet, complain, edit, formatNumber, icon, isolate, readNumber, toast, touched } from '#kit'
import { html, nothing } from '#synctool'
import { setAmount, setNote, setSkipped, setTicked } from './edits.js'
import { habitSheet, submitting } from './pieces.js'
import { amountOn, hasAmounts, isDone, isSkipped, noteOn, planOn } from './progress.js'
import { currentDay } from './store.js'
import { amountToType, longDay } from './wording.js'

/** @type {(habit: Habit, day: string) => void} */
export function toggleSkip(habit, day) {
  const wasDone = isDone(habit, day)
  if (wasDone && hasAmounts(planOn(habit, day)))
    return toast('That day is done. To skip it, clear its amount.')
  edit(
    (state) => {
      if (wasDone) setTicked(state, habit, day, false)
      setSkipped(state, habit, day, !isSkipped(habit, day))
    },
    wasDone ? 'Skipped, no longer done' : undefined,
  )
}

/** @type {(habit: Habit, day: string, amount: number | undefined) => void} */
function logAmount(habit, day, amount) {
  const before = amountOn(habit, day)
  const logged = amount === undefined ? 'Cleared' : `Logged ${formatNumber(amount)} in place of`
  edit(
    (state) => setAmount(state, habit, day, amount),
    before && before !== amount ? `${logged} ${formatNumber(before)}` : undefined,
  )
}

/**
 * Returns false if the field holds no amount, and says so.
 * @type {(habit: Habit, day: string, field?: HTMLInputElement) => boolean}
 */
function saveAmount(habit, day, field) {
  if (!field || !touched(field)) return true
  const amount = readNumber(field.value)
  if (field.value.trim() && (amount === undefined || amount < 0)) {
    complain(field, `Enter an amount, such as 8 or ${formatNumber(2.5)}.`)
    return false
  }
  logAmount(habit, day, amount)
  return true
}

/** @type {(opened: Habit, day: string, options?: { back?: () => void, isForNote?: boolean }) => void} */
export function openDay(opened, day, { back = closeSheet, isForNote = false } = {}) {
  habitSheet(opened, (habit) => {
    const plan = planOn(habit, day)
    const isPast = day <= currentDay()
    const asksAmount = isPast && hasAmounts(plan)
    const save = submitting((form, isAsked) => {
      if (!saveAmount(habit, day, form.amount)) return
      form.reset()
      if (isAsked) back()
    })
    /** @param {{ currentTarget: { form: HTMLFormElement } }} event */
    const meetGoal = ({ currentTarget: { form } }) => {
      form.reset()
      logAmount(habit, day, plan.atMost ? 0 : Math.max(plan.goal, amountOn(habit, day) ?? 0))
      back()
    }
    const toggleTick = () => edit((state) => setTicked(state, habit, day, !isDone(habit, day)))
    /** @param {{ target: HTMLTextAreaElement }} event */
    const saveNote = ({ target }) => edit((state) => setNote(state, habit, day, target.value))
    const amountField = html`
      <label class="field">
        <span>${longDay(day)}: how many ${isolate(plan.unit) || 'times'}?</span>
        <input name="amount" inputmode="decimal" autocomplete="off" ?autofocus=${!isForNote}
          data-value=${amountToType(amountOn(habit, day))}>
      </label>`
    const doneChip = asksAmount
      ? html`<button class="edits" type="button" @click=${meetGoal}>${icon('check')}${plan.atMost ? 'None' : `All ${formatNumber(plan.goal)}`}</button>`
      : html`<button class="edits-in-place" type="button" aria-pressed=${isDone(habit, day)} @click=${toggleTick}>${icon('check')}Done</button>`
    return html`
      <form id="day" class="stack" data-autosave @submit=${save}>
        ${asksAmount ? amountField : html`<h3>${longDay(day)}</h3>`}
        <div class="chips">
          ${isPast && (plan.atMost || plan.goalDays === 1) ? doneChip : nothing}
          <button class="edits-in-place" type="button" aria-pressed=${isSkipped(habit, day)} @click=${() => toggleSkip(habit, day)}>${icon('skip')}Skip</button>
        </div>
      </form>
      <label class="field">
        <span>Note</span>
        <textarea rows="2" ?autofocus=${isForNote} data-value=${noteOn(habit, day)} @input=${saveNote}></textarea>
      </label>
      <button class="primary" form="day">Save</button>`
  })
}
