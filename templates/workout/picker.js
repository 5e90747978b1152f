// ---- View: choosing an exercise, and putting exercises in order
import {
  asText,
  closeSheet,
  complain,
  edit,
  find,
  icon,
  iconButton,
  isolate,
  move,
  records,
  redraw,
  remove,
  sheet,
} from '#kit'
import { html, nothing, repeat } from '#synctool'
import { addExercise } from './edits.js'
import { exerciseFor, searchExercises } from './names.js'
import { tidy } from './state.js'
import { exerciseOf, log, store } from './store.js'

/** @typedef {'workouts' | 'routines'} ListName */

/** @type {(list: ListName, recordId: string) => string[]} */
const exerciseIdsIn = (list, recordId) =>
  records(records(store.state[list]).find((record) => record.id === recordId)?.exercises).map(
    (entry) => entry.id,
  )

/** @param {string} exerciseId */
function focusNextSet(exerciseId) {
  const card = document.querySelector(`.entry[data-record="${CSS.escape(asText(exerciseId))}"]`)
  card?.querySelector('form')?.querySelector('input')?.focus()
}

/** @type {(list: ListName, recordId: string, then?: (exerciseId: string) => void) => void} */
export function openPicker(list, recordId, then = focusNextSet) {
  let typed = ''
  /** @param {string} name */
  function pick(name) {
    const exercise = exerciseFor(log, name)
    const there = exerciseIdsIn(list, recordId).find((other) => exerciseOf(other).id === exercise.id)
    if (there === undefined) edit((state) => addExercise(state, list, recordId, exercise))
    closeSheet()
    then(there ?? exercise.id)
  }
  /** @param {{ target: HTMLInputElement }} event */
  function type({ target }) {
    typed = target.value
    redraw()
  }
  sheet('Add exercise', () => {
    const { names, best, isNew } = searchExercises(log, typed, exerciseIdsIn(list, recordId))
    /** @param {Event & { target: HTMLFormElement }} event */
    function submit(event) {
      event.preventDefault()
      if (tidy(typed)) pick(best ?? typed)
      else complain(event.target.exercise, 'Type the name of an exercise, or pick one below.')
    }
    /** @param {string} name */
    const chip = (name) =>
      html`<button class=${name === best ? 'best' : ''} @click=${() => pick(name)}><span class="truncate">${name}</span></button>`
    return html`<form class="row" novalidate @submit=${submit}>
        <input type="search" name="exercise" aria-label="Exercise" placeholder="Find one, or name your own"
          autocomplete="off" enterkeyhint="done" autofocus @input=${type}>
        <button class="primary">Add</button>
      </form>
      <div class="chips picker">
        ${names.slice(0, 24).map(chip)}
        ${isNew ? html`<button class=${best ? '' : 'best'} @click=${() => pick(typed)}>${icon('plus')}<span class="truncate">New: ${isolate(tidy(typed))}</span></button>` : nothing}
      </div>`
  })
}

/** @type {(list: ListName, recordId: string) => unknown} */
export function orderView(list, recordId) {
  const exerciseIds = exerciseIdsIn(list, recordId)
  /** @type {(exerciseId: string, index: number) => unknown} */
  function row(exerciseId, index) {
    const { name } = exerciseOf(exerciseId)
    /** @param {number} step */
    const moveBy = (step) => () =>
      edit((state) =>
        move(find(state[list], recordId)?.exercises, exerciseId, exerciseIds[index + step] ?? exerciseId),
      )
    const takeOut = () =>
      edit((state) => remove(find(state[list], recordId)?.exercises, exerciseId), `${isolate(name)} removed`)
    return html`<li class="row">
      <span class="grow">${name}</span>
      ${iconButton('up', `Move ${name} up`, moveBy(-1), 'quiet edits')}
      ${iconButton('down', `Move ${name} down`, moveBy(1), 'quiet edits')}
      ${iconButton('trash', `Remove ${name}`, takeOut, 'quiet edits')}
    </li>`
  }
  return html`<ul class="list order">${repeat(exerciseIds, (exerciseId) => exerciseId, row)}</ul>`
}
