// ---- View: one exercise's records, history and name
/** @import { Visit } from './log.js' */
/** @import { Exercise, WorkoutSet } from './state.js' */
import { chart, complain, edit, formatDay, formatNumber, isolate, memo, pager, redraw, sheet } from '#kit'
import { html, nothing } from '#synctool'
import { mergeExercise, renameExercise, separateExercise } from './edits.js'
import { historyUpTo } from './log.js'
import { exerciseNamed, exercisesInUse } from './names.js'
import { progressOf } from './progress.js'
import { dayName, formatSet } from './quantities.js'
import { ownRestView } from './settings.js'
import { METRES_PER, tidy } from './state.js'
import { exerciseOf, log } from './store.js'

/** @typedef {ReturnType<typeof progressOf>[number]} Progress */

const chartOf = memo(
  (/** @type {Progress} */ { label, points, format }, /** @type {string} */ distanceUnit) => {
    // The grid's lines fall on round numbers of what is plotted, so that has to be what is shown.
    const metres = METRES_PER[distanceUnit]
    const scale = { Farthest: 1 / metres, 'Best pace': metres }[label] ?? 1
    const placed = points
      .filter((point) => point.day)
      .map(({ day, value }) => ({
        x: Date.parse(day),
        value: value * scale,
        // Of thousands of points only a few are named, so each is named on demand.
        get label() {
          return formatDay(day)
        },
      }))
    return chart({ label, points: placed, format: (value) => format(value / scale, log.units) })
  },
)

/** @param {string} exerciseId */
export function openProgress(exerciseId) {
  const pages = pager(10)
  let chosen = ''
  /** @param {string} label */
  function choose(label) {
    chosen = label
    redraw()
  }
  function content() {
    const exercise = exerciseOf(exerciseId)
    const last = log.latest.get(exercise.id)
    const measures = progressOf(last)
    const shown = measures.find(({ label }) => label === chosen) ?? measures[0]
    const visits = [...historyUpTo(last)].reverse()
    /** @param {Progress} measure */
    const tile = ({
      label,
      best,
      format,
    }) => html`<button aria-pressed=${label === shown.label} @click=${() => choose(label)}>
      <small>${label}</small> <strong class="number">${format(best.value, log.units)}</strong> <small>${best.day ? formatDay(best.day) : 'No date'}</small></button>`
    const progress = shown
      ? html`<div class="records">${measures.map(tile)}</div>${chartOf(shown, log.units.distance)}`
      : html`<p class="muted">Log a working set, and your records and progress show here.</p>`
    return html`${progress}
      <div class="stack tight"><ul class="list">${pages.take(visits).map(visitView)}</ul>${pages.controls(visits)}</div>
      ${nameView(exercise)}
      ${ownRestView(exercise)}
      ${mergingView(exercise)}`
  }
  sheet(() => exerciseOf(exerciseId).name, content)
}

/** @param {Visit} visit */
function visitView({ workout, sets }) {
  /** @param {WorkoutSet} set */
  const pill = (set) =>
    html`<span class=${set.warmup ? 'muted' : ''}>${set.warmup ? 'W ' : ''}${formatSet(set, log.units)}${set.rpe ? ` @${formatNumber(set.rpe)}` : ''}</span> `
  return html`<li><h3 class="small">${dayName(workout.day)}</h3><p class="pills small">${sets.map(pill)}</p></li>`
}

/** @param {Exercise} exercise */
function nameView(exercise) {
  /** @param {{ target: HTMLInputElement }} event */
  function rename({ target: field }) {
    const namesake = exerciseNamed(log, field.value) ?? exercise
    if (!tidy(field.value)) complain(field, 'An exercise needs a name.')
    else if (namesake.id !== exercise.id && exercisesInUse(log).some((other) => other.id === namesake.id))
      complain(field, 'Another exercise has that name. If they are the same, merge them below.')
    else edit((state) => renameExercise(state, exercise, field.value), 'Name saved')
  }
  return html`<label class="field"><span>Name, in every workout</span><input data-value=${exercise.name} @change=${rename}></label>`
}

/** @param {Exercise} exercise */
function mergingView(exercise) {
  const others = exercisesInUse(log)
    .filter((other) => other.id !== exercise.id)
    .sort((one, other) => one.name.localeCompare(other.name))
  /** @param {Event & { target: HTMLFormElement }} event */
  function merge(event) {
    event.preventDefault()
    const into = others.find((other) => `${other.id}` === event.target.into.value)
    if (!into) return complain(event.target.into, 'Choose the exercise that this one really is.')
    event.target.reset()
    const message = `${isolate(exercise.name)} merged into ${isolate(into.name)}`
    return edit((state) => mergeExercise(state, exercise, into), message)
  }
  /** @param {Exercise['merged'][number]} merged */
  const mergedRow = ({ id: mergedId, name }) => html`<p class="row">
    <span class="grow small muted">Includes ${isolate(name)}</span>
    <button class="edits" aria-label="Separate ${name}" @click=${() => edit((state) => separateExercise(state, exercise, mergedId), 'Separated')}>Separate</button>
  </p>`
  const form = html`<form class="row wrap merging edits" novalidate @submit=${merge}>
    <label class="field grow"><span>Merge it into</span>
      <select name="into"><option value="">Another exercise…</option>${others.map((other) => html`<option value=${other.id}>${other.name}</option>`)}</select></label>
    <button>Merge</button>
  </form>`
  return html`${others.length ? form : nothing}${exercise.merged.map(mergedRow)}`
}
