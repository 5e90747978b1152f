// ---- Opening, starting and ending a workout. Its id is in the page's address, so that Back and a reload work.
/** @import { Plan } from './edits.js' */
/** @import { Choice } from './sets.js' */
/** @import { Workout } from './state.js' */
import { asText, closeSheet, edit, isolate, plural, redraw, remove, saveTyped, sheet, today } from '#kit'
import { html, id } from '#synctool'
import { endWorkout, startWorkout } from './edits.js'
import { isBlank } from './log.js'
import { exercisesOf } from './names.js'
import { openPicker } from './picker.js'
import { dayName } from './quantities.js'
import { endRest } from './rest-timer.js'
import { log } from './store.js'

const idInAddress = () => new URLSearchParams(location.hash.slice(1)).get('workout')

/**
 * The workout that is asked for, whether it takes new sets, and what is chosen for each exercise's next set.
 * @type {{ id: string | null, logging?: boolean, choices: Map<string, Choice> }}
 */
export let opened = { id: idInAddress(), choices: new Map() }

/** Looked up at each drawing: on a device's first visit, the workout arrives after the page. */
export const openWorkout = () =>
  opened.id === null ? undefined : log.workouts.findLast((workout) => asText(workout.id) === opened.id)

/** @param {string | null} workoutId */
const addressOf = (workoutId) =>
  workoutId === null ? location.href.split('#')[0] : `#workout=${encodeURIComponent(workoutId)}`

/** @param {string | null} workoutId */
export function goTo(workoutId) {
  // One entry in the browser's history serves every workout, so Back does not walk through them all.
  history[history.state ? 'replaceState' : 'pushState']({}, '', addressOf(workoutId))
  showAddressed()
}

function showAddressed() {
  closeSheet()
  opened = { id: idInAddress(), choices: new Map() }
  redraw()
  scrollTo(0, 0)
}

/** The browser's Back. A set that cannot be logged as it is typed keeps its workout open. */
export function followAddress() {
  if (saveTyped()) showAddressed()
  else history.pushState({}, '', addressOf(opened.id))
}

/** @type {(workout: Workout) => Plan} */
export const planOf = ({ name, routine, entries }) => ({
  name,
  routine,
  exerciseIds: entries.map((entry) => entry.id),
})

/**
 * Starts a workout, first asking what is to become of one that is not finished.
 * @param {Plan} plan
 */
export function begin(plan) {
  /** @param {Workout} [ended] */
  function beginAfter(ended) {
    const workoutId = id()
    const exerciseIds = exercisesOf(log, plan.exerciseIds).map((exercise) => exercise.id)
    const message = ended && `${isolate(ended.title)} ${isBlank(ended) ? 'discarded' : 'finished'}`
    edit((state) => {
      if (ended && isBlank(ended)) remove(state.workouts, ended.id)
      else if (ended) endWorkout(state, ended)
      startWorkout(state, workoutId, today(), { ...plan, exerciseIds })
    }, message)
    if (ended) endRest()
    goTo(workoutId)
    if (exerciseIds.length === 0) openPicker('workouts', workoutId)
  }
  const unfinished = () => log.workouts.findLast((workout) => workout.active)
  if (!saveTyped()) return
  if (!unfinished()) return beginAfter()
  sheet('A workout is not finished', () => {
    const workout = unfinished()
    if (!workout) return undefined
    const ending = isBlank(workout) ? 'Discard' : 'Finish'
    return html`<p><strong>${isolate(workout.title)}</strong> · ${dayName(workout.day)} · ${plural(workout.working.length, 'set')}</p>
      <div class="stack tight">
        <button class="primary tall" @click=${() => goTo(workout.id)}>Continue it</button>
        <button class="tall" @click=${() => beginAfter(workout)}>${ending} it and start ${isolate(plan.name || 'a new one')}</button>
      </div>`
  })
}

export function finishWorkout() {
  const workout = saveTyped() && openWorkout()
  if (!workout) return
  if (isBlank(workout)) return deleteWorkout(workout)
  const message = `Finished: ${plural(workout.working.length, 'set')}`
  edit((state) => endWorkout(state, workout), message)
  endRest()
  goTo(null)
}

/** @param {Workout} workout */
export function deleteWorkout(workout) {
  goTo(null)
  edit((state) => remove(state.workouts, workout.id), 'Workout deleted')
  if (workout.active) endRest()
}
