// ---- View: routines
/** @import { Routine, State, Workout } from './state.js' */
import { closeSheet, complain, edit, find, icon, isolate, redraw, remove, sheet } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { routineIdFor, routineNamed, saveRoutine, setField } from './edits.js'
import { exercisesOf } from './names.js'
import { begin, planOf } from './navigation.js'
import { openPicker, orderView } from './picker.js'
import { tidy } from './state.js'
import { log, store } from './store.js'

/** @param {string[]} exerciseIds */
export const listOfNames = (exerciseIds) =>
  exercisesOf(log, exerciseIds)
    .map(({ name }) => isolate(name))
    .join(', ')

/** One tap starts a routine. */
export function routinesView() {
  /** @param {Routine} routine */
  const chip = ({
    id: routine,
    name,
    exerciseIds,
  }) => html`<button class="routine edits" aria-label="Start ${name}"
    @click=${() => begin({ name, routine, exerciseIds })}>${icon('play')}<span class="truncate">${name}</span></button>`
  const manage = log.routines.length
    ? html`<button class="manage" @click=${openRoutines}>${icon('edit')} Routines</button>`
    : html`<button class="manage edits" @click=${() => openNaming()}>${icon('plus')} New routine</button>`
  return html`<div class="chips routines">${repeat(log.routines, (routine) => routine.id, chip)}${manage}</div>`
}

function openRoutines() {
  /** @param {Routine} routine */
  const row = (routine) => html`<li><button class="plain exercise" @click=${() => openRoutine(routine.id)}>
    <span class="grow"><strong class="truncate">${routine.name}</strong>
      <small class="truncate muted">${listOfNames(routine.exerciseIds) || 'No exercises yet'}</small></span>${icon('right')}
  </button></li>`
  sheet(
    'Routines',
    () => html`<ul class="list">${repeat(log.routines, (routine) => routine.id, row)}</ul>
      <button class="soft edits" @click=${() => openNaming()}>${icon('plus')} New routine</button>`,
  )
}

/** @param {string} routineId */
function openRoutine(routineId) {
  /** @param {{ target: HTMLInputElement }} event */
  function rename({ target: field }) {
    if (!tidy(field.value)) complain(field, 'A routine needs a name.')
    else if ((routineNamed(store.state, field.value) ?? routineId) !== routineId)
      complain(field, 'Another routine has that name.')
    else edit((state) => setField(find(state.routines, routineId), 'name', tidy(field.value)), 'Name saved')
  }
  const add = () => openPicker('routines', routineId, () => openRoutine(routineId))
  const deleteRoutine = () => edit((state) => remove(state.routines, routineId), 'Routine deleted')
  sheet('Routine', () => {
    const routine = log.routines.find((other) => other.id === routineId)
    if (!routine) return undefined
    return html`<div class="stack" data-record=${routineId}>
      <label class="field"><span>Name</span><input data-value=${routine.name} @change=${rename}></label>
      ${routine.exerciseIds.length ? orderView('routines', routineId) : nothing}
      <button class="soft edits" @click=${add}>${icon('plus')} Add exercise</button>
      <div class="row wrap apart">
        <button class="danger" @click=${deleteRoutine}>${icon('trash')} Delete routine</button>
        <button class="primary" @click=${closeSheet}>Done</button>
      </div>
    </div>`
  })
}

/**
 * Asks for the name of a new routine: an empty one, or one with the exercises of `workout`.
 * @param {Workout} [workout]
 */
export function openNaming(workout) {
  const suggested =
    log.routines.find((routine) => routine.id === workout?.routine)?.name ?? workout?.name ?? ''
  let name = suggested
  /** @param {{ target: HTMLInputElement }} event */
  function type({ target }) {
    name = target.value
    redraw()
  }
  /** @param {Event & { target: HTMLFormElement }} event */
  function save(event) {
    event.preventDefault()
    const [isTaken, routineId] = [
      routineNamed(store.state, name) !== undefined,
      routineIdFor(store.state, name),
    ]
    if (!tidy(name)) return complain(event.target.routine, 'Give it a name, such as Push day.')
    if (!workout && isTaken) return complain(event.target.routine, 'Another routine has that name.')
    const exerciseIds = exercisesOf(log, workout ? planOf(workout).exerciseIds : []).map(
      (exercise) => exercise.id,
    )
    /** @param {State} state */
    function change(state) {
      saveRoutine(state, routineId, name, exerciseIds)
      const record = workout && find(state.workouts, workout.id)
      if (record) Object.assign(record, { routine: routineId, name: record.name || tidy(name) })
    }
    edit(change, isTaken ? 'Routine replaced' : 'Routine saved')
    return workout ? closeSheet() : openRoutine(routineId)
  }
  sheet(workout ? 'Save as routine' : 'New routine', () => {
    const replaces = workout && routineNamed(store.state, name) !== undefined
    return html`<form class="stack" novalidate @submit=${save}>
      <label class="field"><span>Name of the routine</span>
        <input name="routine" placeholder="Push day" autocomplete="off" autofocus data-value=${suggested} @input=${type}></label>
      ${workout ? html`<p class="small muted">${listOfNames(planOf(workout).exerciseIds)}</p>` : nothing}
      <button class="primary">${replaces ? 'Replace the routine of that name' : 'Save'}</button>
    </form>`
  })
}
