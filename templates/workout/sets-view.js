// ---- View: the sets of one exercise, and the next one
/** @import { FieldName } from './quantities.js' */
/** @import { Choice } from './sets.js' */
/** @import { Entry, Workout, WorkoutSet } from './state.js' */
import { complain, edit, find, formatNumber, icon, iconButton, redraw, remove } from '#kit'
import { html, nothing, repeat } from '#synctool'
import { addSet, findEntry } from './edits.js'
import { recordSetsOf, restOf } from './log.js'
import { opened } from './navigation.js'
import { formatSet, SET_FIELDS } from './quantities.js'
import { endRest, startRest } from './rest-timer.js'
import { KINDS, kindOf, nextSet, setsLike } from './sets.js'
import { exerciseOf, log } from './store.js'

/** @typedef {ReturnType<typeof nextSet>} NextSet */

/** @type {(entry: Entry, choice: Choice) => void} */
export function chooseNext(entry, choice) {
  opened.choices.set(entry.id, { ...opened.choices.get(entry.id), ...choice })
  redraw()
}

/** @type {(entry: Entry, before: WorkoutSet[]) => NextSet} */
export const nextSetOf = (entry, before) =>
  nextSet(exerciseOf(entry.id).name, entry.sets, before, opened.choices.get(entry.id))

/**
 * `before` are last time's sets.
 * @type {(workout: Workout, entry: Entry, before: WorkoutSet[]) => unknown}
 */
export function setsView(workout, entry, before) {
  const recordSets = recordSetsOf(log, workout)
  /** @type {(kind: string, above: WorkoutSet | undefined) => unknown} */
  const headingsIfNew = (kind, above) =>
    above && `${KINDS[kindOf(above)].fields}` === `${KINDS[kind].fields}` ? nothing : headingsView(kind)
  /** @type {(set: WorkoutSet, index: number) => unknown} */
  function row(set, index) {
    const place = setsLike(entry.sets, set.warmup).indexOf(set)
    const about = {
      number: place + 1,
      previous: setsLike(before, set.warmup).at(place),
      isRecord: recordSets.includes(set),
    }
    return html`${headingsIfNew(kindOf(set), entry.sets[index - 1])}${setView(workout, entry, set, about)}`
  }
  const next = nextSetOf(entry, before)
  return html`${repeat(entry.sets, (set) => set.id, row)}
    ${opened.logging ? html`${headingsIfNew(next.kind, entry.sets.at(-1))}${nextSetView(workout, entry, next)}${footerView(entry, next, before)}` : nothing}`
}

/** @param {string} kind */
function headingsView(kind) {
  const headings = { ...log.units, reps: 'Reps', seconds: 'Time' }
  return html`<div class="set eyebrow" aria-hidden="true">
    <span>Set</span><span class="last">Last</span>${KINDS[kind].fields.map((name) => html`<span>${headings[name]}</span>`)}
  </div>`
}

/** @type {(kind: string, values: Record<FieldName, number>, label: string, onChange?: Function) => unknown} */
const fieldsView = (kind, values, label, onChange) =>
  KINDS[kind].fields.map((name) => {
    const field = SET_FIELDS[name]
    return html`<input class="number" name=${name} aria-label="${field.label} of ${label}" inputmode=${field.keyboard}
      placeholder=${field.hint} autocomplete="off" data-value=${field.show(values[name], log.units)} @change=${onChange}>`
  })

/** @type {(field: HTMLInputElement, kind: string) => object | undefined} */
function readField(field, kind) {
  const { read, help } = SET_FIELDS[/** @type {FieldName} */ (field.name)]
  return read(field.value, log.units, kind) || complain(field, help)
}

/** @type {(previous: WorkoutSet | undefined) => unknown} */
const previousView = (previous) =>
  html`<span class="previous ${previous ? '' : 'none'}">${previous ? formatSet(previous, log.units) : '–'}</span>`

/** @type {(workout: Workout, entry: Entry, set: WorkoutSet, about: { number: number, previous?: WorkoutSet, isRecord: boolean }) => unknown} */
function setView(workout, entry, set, { number, previous, isRecord }) {
  const [kind, label] = [kindOf(set), `${set.warmup ? 'warm-up' : 'set'} ${number}`]
  /** @type {(fields: object, message: string) => void} */
  const change = (fields, message) =>
    edit((state) => {
      Object.assign(find(findEntry(state, workout.id, entry.id)?.sets, set.id) ?? {}, fields)
    }, message)
  /** @param {{ target: HTMLInputElement }} event */
  function save({ target: field }) {
    const fields = readField(field, kind)
    if (fields) change(fields, 'Set saved')
  }
  const toggleWarmup = () =>
    change({ warmup: !set.warmup || undefined }, set.warmup ? 'Now a working set' : 'Now a warm-up')
  const deleteSet = () =>
    edit((state) => remove(findEntry(state, workout.id, entry.id)?.sets, set.id), 'Set deleted')
  const trophy = html`<span class="trophy" role="img" aria-label="New record" title="New record">${icon('trophy')}</span>`
  // An imported set may hold more than two numbers, such as a weight that was carried a distance.
  const hasMore = /** @type {const} */ (['weight', 'reps']).some(
    (name) => set[name] && !KINDS[kind].fields.includes(name),
  )
  return html`<div class="set logged" data-record=${set.id}>
    <button class="quiet edits-in-place" aria-label="${set.warmup ? 'W' : number}: a warm-up" title="Warm-up or working set" aria-pressed=${set.warmup}
      @click=${toggleWarmup}>${set.warmup ? 'W' : formatNumber(number)}</button>
    ${previousView(previous)}
    ${fieldsView(kind, set, label, save)}
    ${iconButton('close', `Delete ${label}`, deleteSet, 'quiet edits')}
    ${isRecord ? trophy : nothing}
    ${hasMore ? html`<small class="whole">${formatSet(set, log.units)}</small>` : nothing}
  </div>`
}

/** @type {(workout: Workout, entry: Entry, next: NextSet) => unknown} */
function nextSetView(workout, entry, next) {
  /** @param {SubmitEvent & { target: HTMLFormElement }} event */
  function logSet(event) {
    event.preventDefault()
    const form = event.target
    const [first, second] = form.querySelectorAll('input')
    // Without a submitter, the workout is being left with this set typed.
    const isLeaving = !event.submitter
    if (first.value.trim() || second.value.trim() || !isLeaving) {
      const load = readField(first, next.kind)
      const effort = load && readField(second, next.kind)
      if (!effort) return
      const set = { ...load, ...effort, warmup: next.warmup || undefined }
      edit((state) => addSet(state, workout.id, entry.id, set), isLeaving ? 'Set logged' : undefined)
    }
    opened.choices.delete(entry.id)
    form.reset()
    const seconds = restOf(log, entry.id)
    if (!workout.active || isLeaving) redraw()
    else if (seconds) startRest(seconds)
    else endRest()
    // After Enter, the next number typed replaces the suggested one.
    for (const field of [first, second]) if (field === document.activeElement) field.select()
  }
  // Once typing starts, a set from another device no longer changes what kind this one is.
  const settle = () => chooseNext(entry, { warmup: next.warmup, kind: next.kind, isTyping: true })
  return html`<form class="set next edits" novalidate data-autosave @submit=${logSet} @input=${settle}>
    <strong>${next.warmup ? 'W' : formatNumber(next.number)}</strong>
    ${previousView(next.previous)}
    ${fieldsView(next.kind, next.values, 'the next set')}
    <button class="round primary" aria-label="Log set" title="Log set">${icon('check')}</button>
  </form>`
}

/** @type {(entry: Entry, next: NextSet, before: WorkoutSet[]) => unknown} */
function footerView(entry, next, before) {
  const toCome = setsLike(before, false).slice(entry.working.length + (next.warmup ? 0 : 1))
  /** @type {(label: string, isOn: boolean, choice: Choice) => unknown} */
  const chip = (label, isOn, choice) =>
    html`<button class="edits" aria-pressed=${isOn} @click=${() => chooseNext(entry, choice)}>${label}</button>`
  // An exercise seldom changes its kind, so after the first time the others wait in its options.
  const kinds = ['assisted', 'timed', 'distance'].filter((kind) => before.length === 0 || kind === next.kind)
  return html`<div class="row wrap footer">
    ${toCome.length ? html`<p class="small muted">Then ${toCome.map((set) => formatSet(set, log.units)).join(', ')}</p>` : nothing}
    <div class="chips">
      ${chip('Warm-up', next.warmup, { warmup: !next.warmup })}
      ${kinds.map((kind) => chip(KINDS[kind].label, kind === next.kind, { kind: kind === next.kind ? 'reps' : kind }))}
    </div>
  </div>`
}
