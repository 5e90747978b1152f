// ---- View: one workout
/** @import { Entry, Workout } from './state.js' */
import {
  asDay,
  complain,
  edit,
  find,
  icon,
  iconButton,
  nameDay,
  plural,
  readNumber,
  redraw,
  saveTyped,
  sheet,
} from '#kit'
import { html, nothing, repeat } from '#synctool'
import { findEntry, setField } from './edits.js'
import { durationOf, entriesDone, isBlank, lastTime, volumeOf } from './log.js'
import { begin, deleteWorkout, finishWorkout, goTo, opened, openWorkout, planOf } from './navigation.js'
import { openPicker, orderView } from './picker.js'
import { openProgress } from './progress-sheet.js'
import { dayName, formatDistance, formatDuration, formatTime, formatWholeWeight } from './quantities.js'
import { startRest } from './rest-timer.js'
import { openNaming } from './routines.js'
import { KINDS } from './sets.js'
import { chooseNext, nextSetOf, setsView } from './sets-view.js'
import { choicesView, ownRestView } from './settings.js'
import { DEFAULT_REST } from './state.js'
import { exerciseOf, log } from './store.js'

/** @param {Workout} workout */
export function workoutView(workout) {
  // Settled when it is first shown: finishing it on another device must not take a field away.
  opened.logging ??= workout.active
  function startLogging() {
    opened.logging = true
    redraw()
  }
  const adder = opened.logging
    ? html`<button class="soft tall edits" @click=${() => openPicker('workouts', workout.id)}>${icon('plus')} Add exercise</button>`
    : html`<button class="soft tall edits" @click=${startLogging}>${icon('plus')} Add sets</button>`
  return html`<div class="workout stack" data-record=${workout.id}>
    ${headerView(workout)}
    ${repeat(
      opened.logging ? workout.entries : entriesDone(workout),
      (entry) => entry.id,
      (entry) => entryView(workout, entry),
    )}
    ${adder}
    ${aboutView(workout)}
  </div>`
}

/** @param {Workout} workout */
function headerView(workout) {
  const [volume, metres] = [
    volumeOf(workout.working),
    workout.working.reduce((sum, set) => sum + set.distance, 0),
  ]
  const facts = [
    dayName(workout.day),
    formatDuration(durationOf(workout, Date.now())),
    plural(workout.working.length, 'set'),
    volume && formatWholeWeight(volume, log.units),
    metres && formatDistance(metres, log.units),
  ]
  const isUntouched = isBlank(workout) && ![...opened.choices.values()].some((choice) => choice.isTyping)
  const action = workout.active
    ? html`<button class="edits ${isUntouched ? '' : 'primary'}" @click=${finishWorkout}>${isUntouched ? 'Discard' : 'Finish'}</button>`
    : html`<button class="primary edits" @click=${() => begin(planOf(workout))}>${icon('repeat')} Repeat</button>`
  return html`<header class="row wrap">
    ${iconButton('left', 'Back', () => saveTyped() && goTo(null))}
    <div class="title">
      <h1 class="truncate">${workout.title}</h1>
      <p class="small muted">${facts.filter(Boolean).map((fact, at) => html`${at ? ' · ' : ''}<span class="number">${fact}</span>`)}</p>
    </div>
    ${opened.logging ? iconButton('timer', 'Start a rest', () => startRest(log.restSeconds || DEFAULT_REST)) : nothing}
    ${action}
  </header>`
}

/** @type {(workout: Workout, entry: Entry) => unknown} */
function entryView(workout, entry) {
  const { name, restSeconds } = exerciseOf(entry.id)
  const last = lastTime(log, workout, entry.id)
  const ownRest =
    restSeconds === undefined ? '' : ` · ${restSeconds > 0 ? `Rest ${formatTime(restSeconds)}` : 'No rest'}`
  return html`<section class="entry card" aria-label=${name} data-record=${entry.id}>
    <div class="header">
      <div>
        <h2>${name}</h2>
        <p class="small muted">${last ? `Last time: ${dayName(last.workout.day)}` : 'First time'}${ownRest}</p>
      </div>
      ${iconButton('chart', `Progress of ${name}`, () => openProgress(entry.id))}
      ${iconButton('more', `Options for ${name}`, () => openOptions(entry.id), 'quiet edits')}
    </div>
    ${entry.notes ? html`<p class="small note">${entry.notes}</p>` : nothing}
    ${setsView(workout, entry, last?.sets ?? [])}
  </section>`
}

/** @param {string} exerciseId */
function openOptions(exerciseId) {
  function content() {
    const workout = openWorkout()
    const entry = workout?.entries.find((other) => other.id === exerciseId)
    if (!workout || !entry) return undefined
    const { kind } = nextSetOf(entry, lastTime(log, workout, exerciseId)?.sets ?? [])
    /** @param {{ target: HTMLTextAreaElement }} event */
    const saveNote = ({ target }) =>
      edit((state) => setField(findEntry(state, workout.id, exerciseId), 'notes', target.value))
    /** @param {string} chosen */
    const chooseKind = (chosen) => chooseNext(entry, { kind: chosen })
    return html`<div class="stack" data-record=${workout.id}>
      ${opened.logging ? choicesView('The next set is', Object.keys(KINDS), kind, chooseKind, (one) => KINDS[one].label) : nothing}
      ${ownRestView(exerciseOf(exerciseId))}
      <label class="field" data-record=${exerciseId}><span>Note</span>
        <textarea rows="1" placeholder="Seat on 4" data-value=${entry.notes} @input=${saveNote}></textarea></label>
      <fieldset><legend>Exercises in this workout</legend>${orderView('workouts', workout.id)}</fieldset>
    </div>`
  }
  sheet(() => exerciseOf(exerciseId).name, content)
}

/** @param {Workout} workout */
function aboutView(workout) {
  /** @type {(name: string, value: string, message?: string) => void} */
  const save = (name, value, message) =>
    edit((state) => setField(find(state.workouts, workout.id), name, value), message)
  /** @type {(name: string) => (event: { target: HTMLInputElement }) => void} */
  const saveText = (name) => (event) => save(name, event.target.value)
  /** @param {{ target: HTMLInputElement }} event */
  function saveDay({ target: { value } }) {
    // While its year is being typed, a date passes through 0002, 0020 and 0202.
    if (asDay(value) && value >= '1900')
      save('day', value, value === workout.day ? undefined : `Moved to ${nameDay(value)}`)
  }
  /** @param {{ target: HTMLInputElement }} event */
  function saveMinutes({ target }) {
    const minutes = target.value.trim() ? (readNumber(target.value) ?? -1) : 0
    if (minutes < 0) return complain(target, 'Type how many minutes it took, such as 45.')
    // None is kept as 0, so that an import does not bring the old duration back.
    edit((state) => {
      Object.assign(find(state.workouts, workout.id) ?? {}, { seconds: Math.round(minutes * 60) })
    })
  }
  const minutesField = html`<label class="field"><span>Minutes</span>
    <input inputmode="numeric" autocomplete="off" data-value=${Math.round(workout.seconds / 60) || ''} @change=${saveMinutes}></label>`
  return html`<section class="card stack" aria-label="About this workout">
    <div class="row wrap about">
      <label class="field"><span>Name</span>
        <input placeholder="Leg day" data-value=${workout.name} @input=${saveText('name')}></label>
      <label class="field"><span>Day</span>
        <input type="date" data-value=${workout.day} @change=${saveDay}></label>
    </div>
    ${workout.active ? nothing : minutesField}
    <label class="field"><span>Notes</span>
      <textarea rows="2" placeholder="How did it feel?" data-value=${workout.notes} @input=${saveText('notes')}></textarea></label>
    <div class="row wrap apart">
      ${workout.entries.length ? html`<button class="edits" @click=${() => openNaming(workout)}>Save as routine</button>` : nothing}
      <button class="danger" aria-label="Delete workout" @click=${() => deleteWorkout(workout)}>${icon('trash')} Delete</button>
    </div>
  </section>`
}
