// @ts-nocheck
import {
  addDays,
  asDay,
  asNumber,
  asText,
  chart,
  closeSheet,
  complain,
  edit,
  find,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  icons,
  listAt,
  locale,
  memo,
  move,
  nameDay,
  pager,
  plural,
  readNumber,
  records,
  redraw,
  remove,
  sheet,
  start,
  startOfWeek,
  today,
  touched,
} from '#kit'
import { html, id, live, nothing, open, repeat } from '#synctool'

// ---- The state
//
// unit: 'kg' or 'lb'      How weights are shown. Until it is chosen, the locale decides.
// restSeconds: 90         0 turns the rest timer off.
// exercises: [{ id: 'bench press', name: 'Bench press' }]
// workouts: [{
//   id, day: '2026-03-14', name, notes, active: true until it is finished,
//   exercises: [{ id: 'bench press', sets: [{ id, weight: 60, unit: 'kg', reps: 8, warmup: true }] }],
// }]
//
// A timed set has `seconds` in place of `reps`. A set keeps the unit it was typed in, so nothing is rounded.
// An exercise's id is its first name, so two offline devices that add "Squat" mean the same one.
// To add a field to workouts, read it in `readWorkout` and give it a line in `workoutView`, as `notes` has.

const store = await open({ initial: { restSeconds: 90, exercises: [], workouts: [] } })

const KG_PER = { kg: 1, lb: 0.45359237 }
const LOCAL_UNIT = /US|LR|MM/.test(new Intl.Locale(locale).maximize().region) ? 'lb' : 'kg'
const asUnit = (value, fallback) => (Object.hasOwn(KG_PER, asText(value)) ? value : fallback)
const unit = () => asUnit(store.state.unit, LOCAL_UNIT)
const restSeconds = () => Math.max(0, asNumber(store.state.restSeconds, 90))

/** A set with its weight in the unit shown. */
function readSet(record, shownUnit) {
  const [typed, typedUnit] = [asNumber(record.weight, 0), asUnit(record.unit, shownUnit)]
  const converted = Math.round((typed * KG_PER[typedUnit] * 10) / KG_PER[shownUnit]) / 10
  return {
    id: record.id,
    weight: typedUnit === shownUnit ? typed : converted,
    reps: asNumber(record.reps, 0),
    seconds: asNumber(record.seconds, 0),
    warmup: record.warmup === true,
  }
}

/** A workout as the views want it: every field there and of its type, whatever a hand edit did. */
const readWorkout = memo((record, shownUnit) => {
  const day = asDay(record.day, '')
  const entries = records(record.exercises).map((entry) => {
    const sets = records(entry.sets).map((set) => readSet(set, shownUnit))
    return { record: entry, id: entry.id, day, sets, working: sets.filter((set) => !set.warmup) }
  })
  return {
    record,
    id: record.id,
    day,
    name: asText(record.name).trim() || 'Workout',
    notes: asText(record.notes),
    active: record.active === true,
    entries,
    working: entries.flatMap((entry) => entry.working),
  }
})

const volumeOf = (sets) => sets.reduce((sum, set) => sum + set.weight * set.reps, 0)
const most = (sets, measure) => sets.reduce((best, set) => Math.max(best, measure(set)), 0)
/** Epley's estimate of the weight that could be lifted once. */
const oneRepMax = ({ weight, reps }) => (reps > 1 ? weight * (1 + reps / 30) : weight * reps)

/** What counts as a record, measured on the working sets of one exercise in one workout. */
const MEASURES = [
  { label: 'Heaviest', of: (sets) => most(sets, (set) => set.weight), format: formatWeight },
  { label: 'Est. 1RM', of: (sets) => most(sets, oneRepMax), format: formatWholeWeight },
  { label: 'Longest', of: (sets) => most(sets, (set) => set.seconds), format: formatTime },
  { label: 'Most reps', of: (sets) => most(sets, (set) => set.reps), format: formatNumber },
  { label: 'Volume', of: volumeOf, format: formatWholeWeight },
]
const scoresOf = (set) => [set.weight, oneRepMax(set), set.seconds, set.weight ? 0 : set.reps]

/** All that follows from the workouts: their order, each exercise's history, and the sets that broke a record. */
const readLog = memo((list, shownUnit) => {
  const workouts = records(list).map((record) => readWorkout(record, shownUnit))
  workouts.sort((one, other) => (one.day > other.day) - (one.day < other.day))
  const [histories, bests, recordSets] = [new Map(), new Map(), new Set()]
  for (const entry of workouts.flatMap((workout) => workout.entries)) {
    if (entry.sets.length === 0) continue
    if (!histories.has(entry.id)) histories.set(entry.id, [])
    histories.get(entry.id).push(entry)
    // The first time sets the bar, and breaks no record.
    const isFirstTime = !bests.has(entry.id)
    for (const set of entry.working) {
      const [scores, best] = [scoresOf(set), bests.get(entry.id) ?? []]
      if (!isFirstTime && scores.some((score, at) => score > best[at])) recordSets.add(set)
      const raised = scores.map((score, at) => Math.max(score, best[at] ?? 0))
      bests.set(entry.id, raised)
    }
  }
  return { workouts: workouts.reverse(), histories, recordSets }
})
const log = () => readLog(store.state.workouts, unit())

const namesIn = memo((list) => new Map(records(list).map((record) => [record.id, asText(record.name)])))
const nameOf = (exerciseId) => namesIn(store.state.exercises).get(exerciseId) || asText(exerciseId)
const knownExercises = () => [
  ...new Set([...log().histories.keys(), ...namesIn(store.state.exercises).keys()]),
]
const tidy = (name) => name.trim().replace(/\s+/g, ' ')
const keyOf = (name) => tidy(name).toLowerCase()
const exerciseNamed = (name) => knownExercises().find((known) => keyOf(nameOf(known)) === keyOf(name))

/** The same exercise in the latest workout before this one. */
function lastTime(workout, entry) {
  const { workouts } = log()
  const earlier = workouts.slice(workouts.indexOf(workout) + 1)
  const isMatch = (other) => other.id === entry.id && other.sets.length > 0
  return earlier.find((other) => other.entries.some(isMatch))?.entries.find(isMatch)
}

// ---- Edits

/** Starts an empty workout, or one with the exercises of `model`. */
function startWorkout(model) {
  const exercises = model?.entries.map((entry) => ({ id: entry.id, sets: [] })) ?? []
  const workout = { id: id(), day: today(), name: model?.record.name, active: true, exercises }
  edit((state) => {
    listAt(state, 'workouts').push(workout)
  })
  goTo(workout)
  if (!model) openPicker()
}

/** Changes a workout. One that was deleted elsewhere while it is open here comes back. */
function changeWorkout(workout, change, message) {
  edit((state) => {
    if (!find(state.workouts, workout.id)) listAt(state, 'workouts').push(structuredClone(workout.record))
    change(find(state.workouts, workout.id), state)
  }, message)
}

/** An empty value removes its field. */
function setField(workout, name, value, message) {
  const change = (record) => {
    record[name] = value || undefined
  }
  changeWorkout(workout, change, message)
}

function finishWorkout(workout) {
  setField(workout, 'active', false, `Finished: ${plural(workout.working.length, 'set')}`)
  setRest()
  goTo()
}

function deleteWorkout(workout) {
  edit((state) => remove(state.workouts, workout.id), 'Workout deleted')
  if (workout.active) setRest()
  goTo()
}

function addExercise(workout, name) {
  // A renamed exercise still holds its first name as its id.
  const newId = knownExercises().includes(keyOf(name)) ? id() : keyOf(name)
  const exerciseId = exerciseNamed(name) ?? newId
  changeWorkout(workout, (record, state) => {
    if (!find(state.exercises, exerciseId))
      listAt(state, 'exercises').push({ id: exerciseId, name: tidy(name) })
    if (!find(record.exercises, exerciseId)) listAt(record, 'exercises').push({ id: exerciseId, sets: [] })
  })
  return exerciseId
}

function renameExercise(exerciseId, name) {
  edit((state) => {
    if (!find(state.exercises, exerciseId)) listAt(state, 'exercises').push({ id: exerciseId })
    find(state.exercises, exerciseId).name = tidy(name)
  })
}

function changeSets(workout, entry, change, message) {
  const changeEntry = (record) => {
    if (!find(record.exercises, entry.id)) listAt(record, 'exercises').push(structuredClone(entry.record))
    change(listAt(find(record.exercises, entry.id), 'sets'))
  }
  changeWorkout(workout, changeEntry, message)
}

function setSetting(name, value) {
  edit((state) => {
    state[name] = value
  })
}

// ---- Numbers, as shown and as typed

function formatWeight(weight) {
  return `${formatNumber(weight, { maximumFractionDigits: 2 })} ${unit()}`
}
function formatWholeWeight(weight) {
  return formatWeight(Math.round(weight))
}
function formatTime(time) {
  const seconds = Math.round(time)
  const padded = (part) => String(Math.floor(part) % 60).padStart(2, '0')
  const minutes =
    seconds < 3600 ? Math.floor(seconds / 60) : `${Math.floor(seconds / 3600)}:${padded(seconds / 60)}`
  return `${minutes}:${padded(seconds)}`
}
const plain = (number) => (number ? formatNumber(number, { useGrouping: false }) : '')
function formatSet({ weight, reps, seconds }) {
  if (weight) return `${plain(weight)} × ${seconds ? formatTime(seconds) : formatNumber(reps)}`
  return seconds ? formatTime(seconds) : plural(reps, 'rep')
}
const dayName = (day) => (day ? nameDay(day) : 'No date')

/** The fields of a set. `read` gives the fields to store, or nothing when the text is no such number. */
const SET_FIELDS = {
  weight: {
    label: 'Weight',
    keyboard: 'decimal',
    show: plain,
    help: 'Type a weight, such as 62.5, or leave it empty for body weight.',
    read(typed) {
      const weight = typed.trim() ? readNumber(typed) : 0
      return weight >= 0 && { weight: weight || undefined, unit: weight ? unit() : undefined }
    },
  },
  reps: {
    label: 'Reps',
    keyboard: 'numeric',
    show: plain,
    help: 'Type how many reps you did, such as 8.',
    read: (typed) =>
      Number.isInteger(readNumber(typed)) && readNumber(typed) > 0 && { reps: readNumber(typed) },
  },
  seconds: {
    label: 'Time',
    keyboard: 'text',
    show: (seconds) => (seconds ? formatTime(seconds) : ''),
    help: 'Type seconds, such as 45, or minutes and seconds, such as 1:30.',
    read(typed) {
      const parts = typed.split(':').map(readNumber)
      const isValid = (part, at) => Number.isInteger(part) && part >= 0 && (at === 0 || part < 60)
      const seconds = parts.reduce((sum, part) => sum * 60 + part, 0)
      return parts.length <= 3 && parts.every(isValid) && seconds > 0 && { seconds }
    },
  },
}

function readField(field) {
  const { read, help } = SET_FIELDS[field.name]
  return read(field.value) || complain(field, help)
}

// ---- The rest timer. It belongs to this tab, and counts to a moment, so a locked screen cannot slow it.

const REST_KEY = `${document.querySelector('[name=synctool-id]').content}:rest`
let rest
let restTicker
let speaker
let screenLock

/** Shows a rest of `{ from, until }`, or none. */
function setRest(next) {
  rest = next
  clearInterval(restTicker)
  if (rest) restTicker = setInterval(tickRest, 250)
  // A sleeping phone would not ring. Where the screen cannot be kept on, the timer runs all the same.
  screenLock?.then((lock) => lock?.release())
  screenLock = rest && navigator.wakeLock?.request('screen').catch(() => undefined)
  try {
    sessionStorage.setItem(REST_KEY, JSON.stringify(rest ?? null))
  } catch {
    // Without storage, the timer only fails to outlast a reload.
  }
  redraw()
}

function startRest(seconds) {
  speaker ??= new AudioContext() // Browsers allow sound only from something made during a tap.
  speaker.resume()
  setRest({ from: Date.now(), until: Date.now() + seconds * 1000 })
}

const restLeft = () => Math.max(0, Math.ceil((rest.until - Date.now()) / 1000))

function tickRest() {
  if (Date.now() > rest.until + 30_000) return setRest()
  if (rest.left === restLeft()) return
  rest.left = restLeft()
  if (rest.left === 0 && speaker) ring()
  redraw()
}

function ring() {
  navigator.vibrate?.([200, 100, 200])
  const [tone, volume] = [
    new OscillatorNode(speaker, { frequency: 880 }),
    new GainNode(speaker, { gain: 0.3 }),
  ]
  volume.gain.setTargetAtTime(0, speaker.currentTime + 0.2, 0.1)
  tone.connect(volume).connect(speaker.destination)
  tone.start()
  tone.stop(speaker.currentTime + 1)
}

function restView() {
  const left = restLeft()
  const extend = (seconds) => () =>
    setRest({ ...rest, until: Math.max(rest.until, Date.now()) + seconds * 1000 })
  return html`<section class="rest row" aria-label="Rest timer" style="--part: ${left / Math.max(1, (rest.until - rest.from) / 1000)}">
    <strong class="number" role="timer">${formatTime(left)}</strong>
    <span class="grow" aria-live="assertive">${left ? 'Rest' : 'Go!'}</span>
    <button aria-label="15 seconds less" @click=${extend(-15)}>−15</button>
    <button aria-label="15 seconds more" @click=${extend(15)}>+15</button>
    ${iconButton('close', 'End the rest', () => setRest(), '')}
  </section>`
}

// ---- View: one workout. Its id is in the page's address, so that Back and a reload work.

/** The open workout as last seen, whether it takes new sets, and what is chosen for each exercise's next set. */
let opened

function goTo(workout) {
  const address = workout ? `#workout=${encodeURIComponent(workout.id)}` : location.href.split('#')[0]
  // One entry in the browser's history serves every workout, so Back does not walk through them all.
  history[history.state ? 'replaceState' : 'pushState']({}, '', address)
  followAddress()
}

function followAddress() {
  const wanted = new URLSearchParams(location.hash.slice(1)).get('workout')
  const workout = log().workouts.find((other) => asText(other.id) === wanted)
  // Whether it takes sets is settled now: finishing it on another device must not take a field away.
  opened = workout && { workout, logging: workout.active, drawn: [], choices: new Map() }
  closeSheet()
  redraw()
  scrollTo(0, 0)
}

/** The exercises to draw. One that was removed elsewhere stays for as long as its owner is typing in it here. */
function entriesToDraw({ entries }) {
  const typingIn = document.activeElement.closest('.set')?.closest('[data-exercise]').dataset.exercise
  const isTypedIn = (entry) => asText(entry.id) === typingIn
  const index = entries.some(isTypedIn) ? -1 : opened.drawn.findIndex(isTypedIn)
  opened.drawn = index < 0 ? entries : entries.toSpliced(index, 0, opened.drawn[index])
  return opened.drawn
}

function workoutView() {
  const current = log().workouts.find((other) => other.id === opened.workout.id)
  opened.workout = current ?? opened.workout
  const { workout, logging } = opened
  function startLogging() {
    opened.logging = true
    redraw()
  }
  const isBlank = !workout.notes && workout.entries.every((entry) => entry.sets.length === 0)
  const ending = isBlank
    ? html`<button @click=${() => deleteWorkout(workout)}>Discard</button>`
    : html`<button class="primary" @click=${() => finishWorkout(workout)}>Finish</button>`
  const action = workout.active
    ? ending
    : html`<button class="primary" @click=${() => startWorkout(workout)}>${icon('repeat')} Repeat</button>`
  const adder = logging
    ? html`<button class="soft tall" @click=${openPicker}>${icon('plus')} Add exercise</button>`
    : html`<button class="soft tall" @click=${startLogging}>${icon('plus')} Add sets</button>`
  const card = (entry) => entryView(workout, entry)
  const totals = [
    plural(workout.working.length, 'set'),
    volumeOf(workout.working) && formatWholeWeight(volumeOf(workout.working)),
  ]
  return html`<div class="workout stack">
    <header class="row">
      ${iconButton('left', 'Back', () => goTo())}
      <div class="grow">
        <h1 class="truncate">${workout.name}</h1>
        <p class="small muted">${[dayName(workout.day), ...totals].filter(Boolean).join(' · ')}</p>
      </div>
      ${logging ? iconButton('timer', 'Start a rest', () => startRest(restSeconds() || 90)) : nothing}
      ${action}
    </header>
    ${current ? nothing : html`<p class="card" role="alert">This workout was deleted. Changing it brings it back.</p>`}
    ${repeat(entriesToDraw(workout), (entry) => entry.id, card)}
    ${adder}
    <section class="card stack" aria-label="About this workout">
      <div class="pair">
        <label class="field"><span>Name</span>
          <input placeholder="Leg day" data-value=${asText(workout.record.name)}
            @input=${(event) => setField(workout, 'name', event.target.value)}></label>
        <label class="field"><span>Day</span>
          <input type="date" data-value=${workout.day}
            @change=${({ target }) => asDay(target.value) && setField(workout, 'day', target.value)}></label>
      </div>
      <label class="field"><span>Notes</span>
        <textarea rows="2" placeholder="How did it feel?" data-value=${workout.notes}
          @input=${(event) => setField(workout, 'notes', event.target.value)}></textarea></label>
      <p><button class="danger" @click=${() => deleteWorkout(workout)}>${icon('trash')} Delete workout</button></p>
    </section>
  </div>`
}

/** Warm-ups and working sets are counted apart, so an extra warm-up does not shift last time's numbers. */
const alike = (sets, warmup) => sets.filter((set) => set.warmup === warmup)

/** What the next set probably is: last time's, unless today has already gone another way. */
function nextSet(entry, before, choice) {
  const warmupsLeft = alike(before, true).length > alike(entry.sets, true).length
  const warmup = choice.warmup ?? (entry.working.length === 0 && warmupsLeft)
  const [done, then] = [alike(entry.sets, warmup), alike(before, warmup)]
  const onTrack = done.length === 0 || done.at(-1).weight === then[done.length - 1]?.weight
  const model = (onTrack && then[done.length]) || done.at(-1) || entry.sets.at(-1) || before[0] || {}
  const timed =
    choice.timed ?? (model.id ? model.seconds > 0 : /\b(plank|run|hold)\b/i.test(nameOf(entry.id)))
  return { ...model, warmup, timed, number: done.length + 1, previous: then[done.length] }
}

function entryView(workout, entry) {
  const last = lastTime(workout, entry)
  const before = last?.sets ?? []
  const next = nextSet(entry, before, opened.choices.get(entry.id) ?? {})
  const timed = opened.logging ? next.timed : entry.sets[0]?.seconds
  function row(set) {
    const index = alike(entry.sets, set.warmup).indexOf(set)
    return setView(workout, entry, set, index + 1, alike(before, set.warmup)[index])
  }
  const toCome = alike(before, false).slice(entry.working.length + (next.warmup ? 0 : 1))
  const footnote = toCome.length ? `Then ${toCome.map(formatSet).join(', ')}` : ''
  return html`<section class="entry card" aria-label=${nameOf(entry.id)} data-exercise=${entry.id}>
    <div class="header">
      <div>
        <h2>${nameOf(entry.id)}</h2>
        <p class="small muted">${last ? `Last time: ${dayName(last.day)}` : 'First time'}</p>
      </div>
      ${iconButton('chart', `Progress of ${nameOf(entry.id)}`, () => openProgress(entry.id))}
      ${iconButton('more', `Move or remove ${nameOf(entry.id)}`, openArranger)}
    </div>
    ${workout.entries.includes(entry) ? nothing : html`<p class="small" role="alert">This exercise was removed. Changing it brings it back.</p>`}
    <div class="set eyebrow" aria-hidden="true">
      <span>Set</span><span>Last</span><span>${unit()}</span><span>${timed ? 'Time' : 'Reps'}</span>
    </div>
    ${repeat(entry.sets, (set) => set.id, row)}
    ${opened.logging ? nextSetView(workout, entry, next, footnote) : nothing}
  </section>`
}

function setInput(name, set, label, onChange) {
  const field = SET_FIELDS[name]
  const hint = { weight: '–', reps: '0', seconds: '0:00' }[name]
  return html`<input name=${name} aria-label="${field.label} of ${label}" inputmode=${field.keyboard} placeholder=${hint}
    autocomplete="off" data-value=${field.show(set[name])} @focus=${selectAll} @change=${onChange}>`
}

/** Typing then replaces the number. Focus that is only handed back after a redraw keeps its caret. */
function selectAll({ target: field }) {
  if (!touched(field)) field.select()
}

function setView(workout, entry, set, number, previous) {
  const label = `${set.warmup ? 'warm-up' : 'set'} ${number}`
  const change = (fields) => changeSets(workout, entry, (sets) => Object.assign(find(sets, set.id), fields))
  function save({ target: field }) {
    const fields = readField(field)
    if (fields) change(fields)
  }
  const deleteSet = () => changeSets(workout, entry, (sets) => remove(sets, set.id), 'Set deleted')
  const trophy = html`<span class="trophy" role="img" aria-label="New record" title="New record">${icon('trophy')}</span>`
  return html`<div class="set logged">
    <button class="quiet" aria-label="${set.warmup ? 'W' : number}: a warm-up" title="Warm-up or working set" aria-pressed=${set.warmup}
      @click=${() => change({ warmup: !set.warmup || undefined })}>${set.warmup ? 'W' : formatNumber(number)}</button>
    <span class="previous">${previous ? formatSet(previous) : '–'}${log().recordSets.has(set) ? trophy : nothing}</span>
    ${setInput('weight', set, label, save)}
    ${setInput(set.seconds ? 'seconds' : 'reps', set, label, save)}
    ${iconButton('close', `Delete ${label}`, deleteSet)}
  </div>`
}

function nextSetView(workout, entry, next, footnote) {
  function choose(choice) {
    opened.choices.set(entry.id, { ...opened.choices.get(entry.id), ...choice })
    redraw()
  }
  function logSet(event) {
    event.preventDefault()
    const form = event.target
    const weight = readField(form.elements.weight)
    const effort = weight && readField(form.elements[next.timed ? 'seconds' : 'reps'])
    if (!effort) return
    const set = { id: id(), ...weight, ...effort, warmup: next.warmup || undefined }
    changeSets(workout, entry, (sets) => sets.push(set))
    opened.choices.delete(entry.id)
    form.reset()
    if (workout.active && restSeconds()) startRest(restSeconds())
    else redraw()
    // After Enter, the next number typed replaces the suggested one.
    form.querySelector('input:focus')?.select()
  }
  // Once typing starts, a set from another device no longer changes what kind this one is.
  const settle = () => choose({ warmup: next.warmup, timed: next.timed })
  const toggle = (name, label) =>
    html`<button aria-pressed=${next[name]} @click=${() => choose({ [name]: !next[name] })}>${label}</button>`
  return html`<form class="set next" novalidate @submit=${logSet} @input=${settle}>
      <strong>${next.warmup ? 'W' : formatNumber(next.number)}</strong>
      <span class="previous">${next.previous ? formatSet(next.previous) : '–'}</span>
      ${setInput('weight', next, 'the next set')}
      ${setInput(next.timed ? 'seconds' : 'reps', next, 'the next set')}
      <button class="round primary" aria-label="Log set" title="Log set">${icon('check')}</button>
    </form>
    <div class="row">
      <p class="grow small muted">${footnote}</p>
      <div class="chips">${toggle('warmup', 'Warm-up')}${toggle('timed', 'Timed')}</div>
    </div>`
}

// ---- View: sheets

const SUGGESTIONS = [
  'Squat',
  'Bench press',
  'Deadlift',
  'Overhead press',
  'Barbell row',
  'Pull-up',
  'Push-up',
]
SUGGESTIONS.push('Lunge', 'Leg press', 'Lat pulldown', 'Biceps curl', 'Dip', 'Plank', 'Run')

function openPicker() {
  let typed = ''
  function pick(name) {
    const exerciseId = addExercise(opened.workout, name)
    closeSheet()
    document.querySelector(`[data-exercise="${CSS.escape(exerciseId)}"] .next input`).focus()
  }
  function submit(event) {
    event.preventDefault()
    if (tidy(typed)) pick(typed)
    else complain(event.target.elements[0], 'Type the name of an exercise, or pick one below.')
  }
  function type(event) {
    typed = event.target.value
    redraw()
  }
  sheet('Add exercise', () => {
    const uses = (exerciseId) => log().histories.get(exerciseId)?.length ?? 0
    const own = knownExercises()
      .filter(uses)
      .sort((one, other) => uses(other) - uses(one))
    const taken = new Set(opened.workout.entries.map((entry) => keyOf(nameOf(entry.id))))
    const byKey = new Map([...own.map(nameOf), ...SUGGESTIONS].map((name) => [keyOf(name), name]))
    const names = [...byKey].filter(([key]) => !taken.has(key) && key.includes(keyOf(typed))).slice(0, 24)
    const chip = ([, name]) =>
      html`<button @click=${() => pick(name)}><span class="truncate">${name}</span></button>`
    return html`<form class="row" novalidate @submit=${submit}>
        <input aria-label="Exercise" placeholder="Find one, or name your own" autocomplete="off" autofocus @input=${type}>
        <button class="primary">Add</button>
      </form>
      <div class="chips picker">${repeat(names, ([key]) => key, chip)}</div>`
  })
}

function openArranger() {
  sheet('Exercises', () => {
    const { workout } = opened
    function row({ id: exerciseId }, index) {
      const name = nameOf(exerciseId)
      const change = (action, other, message) => () =>
        changeWorkout(workout, (record) => action(record.exercises, exerciseId, other?.id), message)
      return html`<li class="row">
        <span class="grow">${name}</span>
        ${iconButton('up', `Move ${name} up`, change(move, workout.entries[index - 1] ?? { id: exerciseId }))}
        ${iconButton('down', `Move ${name} down`, change(move, workout.entries[index + 1] ?? { id: exerciseId }))}
        ${iconButton('trash', `Remove ${name}`, change(remove, undefined, `${name} removed`))}
      </li>`
    }
    return html`<ul class="list">${repeat(workout.entries, (entry) => entry.id, row)}</ul>`
  })
}

/** Each measure that applies to an exercise, with its value in every workout and its best. */
const progressOf = memo((entries) =>
  MEASURES.flatMap((measure) => {
    const points = entries
      .map(({ day, working }) => ({ day, value: measure.of(working) }))
      .filter(({ value }) => value > 0)
    if (points.length === 0) return []
    return {
      ...measure,
      points,
      best: points.reduce((best, point) => (point.value > best.value ? point : best)),
    }
  }),
)
const historyOf = (exerciseId) => log().histories.get(exerciseId) ?? []

const chartOf = memo(({ label, points, format }) => {
  const dated = points.filter((point) => point.day)
  const placed = dated.map(({ day, value }) => ({
    x: Date.parse(day),
    value,
    // Of thousands of points only a few are named, so each is named on demand.
    get label() {
      return formatDay(day)
    },
  }))
  return chart({ label, points: placed, format })
})

function openProgress(exerciseId) {
  const pages = pager(10)
  let chosen
  function rename({ target: field }) {
    if (!tidy(field.value)) complain(field, 'An exercise needs a name.')
    else if ((exerciseNamed(field.value) ?? exerciseId) !== exerciseId)
      complain(field, 'Another exercise has that name.')
    else renameExercise(exerciseId, field.value)
  }
  function content() {
    const measures = progressOf(historyOf(exerciseId))
    const shown = measures.find(({ label }) => label === chosen) ?? measures[0]
    const entries = [...historyOf(exerciseId)].reverse()
    function choose(label) {
      chosen = label
      redraw()
    }
    const tile = ({
      label,
      best,
      format,
    }) => html`<button aria-pressed=${label === shown.label} @click=${() => choose(label)}>
      <small>${label}</small> <strong>${format(best.value)}</strong> <small>${best.day ? formatDay(best.day) : 'No date'}</small></button>`
    const pill = (set) =>
      html`<span class=${set.warmup ? 'muted' : ''}>${set.warmup ? 'W ' : ''}${formatSet(set)}</span> `
    const row = ({ day, sets }) => html`<li><h3 class="small">${dayName(day)}</h3>
      <p class="pills small">${sets.map(pill)}</p></li>`
    return html`
      ${shown ? html`<div class="records">${measures.map(tile)}</div>${chartOf(shown)}` : html`<p class="muted">Log a working set, and your records and progress show here.</p>`}
      <div class="stack tight"><ul class="list">${pages.take(entries).map(row)}</ul>${pages.controls(entries)}</div>
      <label class="field"><span>Name, in every workout</span><input data-value=${nameOf(exerciseId)} @change=${rename}></label>`
  }
  sheet(() => nameOf(exerciseId), content)
}

function openSettings() {
  const choices = (
    name,
    legend,
    current,
    values,
    format,
  ) => html`<fieldset><legend>${legend}</legend><div class="tabs">
    ${values.map(
      (value) => html`<label>
        <input type="radio" name=${name} .checked=${live(value === current)} @change=${() => setSetting(name, value)}>${format(value)}</label>`,
    )}</div></fieldset>`
  const restName = (seconds) => (seconds ? formatTime(seconds) : 'Off')
  sheet(
    'Settings',
    () => html`${choices('unit', 'Weights', unit(), Object.keys(KG_PER), String)}
      ${choices('restSeconds', 'Rest after each set', restSeconds(), [0, 60, 90, 120, 180, 300], restName)}`,
  )
}

// ---- View: home

let homeTab = 'History'
const [workoutPages, exercisePages] = [pager(12), pager(12)]

const workoutsByWeek = memo((workouts) => {
  const weeks = new Map()
  for (const workout of workouts.filter(({ day, active, working }) => day && (working.length || !active))) {
    const week = startOfWeek(workout.day)
    if (!weeks.has(week)) weeks.set(week, [])
    weeks.get(week).push(workout)
  }
  return weeks
})

function weekView(workouts) {
  const weeks = workoutsByWeek(workouts)
  const first = startOfWeek(today())
  const thisWeek = weeks.get(first) ?? []
  // A week that has only begun does not break the streak.
  let streak = thisWeek.length ? 1 : 0
  for (let week = addDays(first, -7); weeks.has(week); week = addDays(week, -7)) streak++
  function dayView(_, index) {
    const day = addDays(first, index)
    const trained = thisWeek.some((workout) => workout.day === day)
    return html`<li class=${trained ? 'trained' : ''} aria-current=${day === today() ? 'date' : nothing}>
      <small>${formatDay(day, { weekday: 'short' })}</small>
      <span>${trained ? html`${icon('check')}<span class="visually-hidden">trained</span>` : formatNumber(+day.slice(8))}</span>
    </li>`
  }
  return html`<section class="card stack" aria-label="This week">
    <ol class="week">${Array.from({ length: 7 }, dayView)}</ol>
    <dl class="stats">
      <div><dt>This week</dt><dd>${plural(thisWeek.length, 'workout')}</dd></div>
      <div><dt>Lifted</dt><dd>${formatWholeWeight(volumeOf(thisWeek.flatMap((workout) => workout.working)))}</dd></div>
      <div><dt>Streak</dt><dd>${plural(streak, 'week')}</dd></div>
    </dl>
  </section>`
}

function historyView({ workouts, recordSets }) {
  function row(workout) {
    const broken = workout.working.filter((set) => recordSets.has(set)).length
    const when = dayName(workout.day)
    return html`<li class="row">
      <button class="plain grow" @click=${() => goTo(workout)}>
        <span class="row"><strong class="truncate">${workout.name}</strong>
          ${broken ? html`<span class="tag number">${plural(broken, 'record')}</span>` : nothing}</span>
        <small class="truncate">${when} · ${plural(workout.working.length, 'set')}${workout.active ? ' · not finished' : ''}</small>
        <small class="truncate muted">${workout.entries.map((entry) => nameOf(entry.id)).join(', ')}</small>
      </button>
      ${iconButton('repeat', `Repeat ${workout.name}, ${when}`, () => startWorkout(workout), 'soft')}
    </li>`
  }
  return html`<ul class="card list">${repeat(workoutPages.take(workouts), (workout) => workout.id, row)}</ul>
    ${workoutPages.controls(workouts)}`
}

function exercisesView({ histories }) {
  const exerciseIds = [...histories.keys()].sort((one, other) => nameOf(one).localeCompare(nameOf(other)))
  function row(exerciseId) {
    const [main] = progressOf(historyOf(exerciseId))
    return html`<li><button class="plain exercise" @click=${() => openProgress(exerciseId)}>
      <span class="grow"><strong class="truncate">${nameOf(exerciseId)}</strong>
        <small class="muted">${main ? `${main.label} ${main.format(main.best.value)}` : 'Warm-ups only'}</small></span>
      ${main?.points.length > 1 ? sparkline(main.points.slice(-40).map(({ value }) => value)) : nothing}${icon('right')}
    </button></li>`
  }
  if (exerciseIds.length === 0)
    return html`<div class="card empty"><p>Log a set, and your records show here.</p></div>`
  return html`<ul class="card list">${repeat(exercisePages.take(exerciseIds), (exerciseId) => exerciseId, row)}</ul>
    ${exercisePages.controls(exerciseIds)}`
}

function sparkline(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const points = values.map(
    (value, at) => `${(at / (values.length - 1)) * 84},${28 - ((value - low) / (high - low || 1)) * 28}`,
  )
  return html`<svg class="sparkline" viewBox="-2 -2 88 32" aria-hidden="true"><polyline points=${points.join(' ')} /></svg>`
}

function homeView() {
  const { workouts } = log()
  // One that was left open for days is history, and no longer in the way of a new one.
  const current = workouts.find((workout) => workout.active && workout.day >= addDays(today(), -1))
  const start = current
    ? html`<button class="primary tall" @click=${() => goTo(current)}><span class="truncate">Continue ${current.name}</span>${icon('right')}</button>`
    : html`<button class="primary tall" @click=${() => startWorkout()}>${icon('plus')} Start workout</button>`
  const welcome = () => html`<div class="card empty">
    ${icon('barbell')}
    <h2>Your first set starts here</h2>
    <p>Log what you lift. Next time, today’s numbers are right there to beat.</p>
    ${start}
  </div>`
  function choose(tab) {
    homeTab = tab
    redraw()
  }
  const tabs = Object.entries({ History: historyView, Progress: exercisesView })
  const overview = () => html`
    <div class="columns top">${weekView(workouts)}${start}</div>
    <div class="tabs">${tabs.map(([tab]) => html`<button aria-pressed=${tab === homeTab} @click=${() => choose(tab)}>${tab}</button>`)}</div>
    <div class="columns">
      ${tabs.map(([tab, panel]) => html`<section class="panel stack tight ${tab === homeTab ? 'chosen' : ''}" aria-label=${tab}><h2>${tab}</h2>${panel(log())}</section>`)}
    </div>`
  return html`<div class="home stack">
    <header class="header">
      <div>
        <p class="eyebrow">${formatDay(today(), { weekday: 'long', day: 'numeric', month: 'long' })}</p>
        <h1>${document.title}</h1>
      </div>
      ${iconButton('settings', 'Settings', openSettings)}
    </header>
    ${workouts.length ? overview() : welcome()}
  </div>`
}

Object.assign(icons, {
  barbell: 'M2.5 12H5M19 12h2.5M9 12h6M5 7h4v10H5zM15 7h4v10h-4z',
  repeat: 'M4 11V9a3 3 0 0 1 3-3h12l-3-3M20 13v2a3 3 0 0 1-3 3H5l3 3',
  timer: 'M4.5 13.5a7.5 7.5 0 1 0 15 0 7.5 7.5 0 1 0-15 0M12 9.5v4l2.5 1.5M9.5 2.5h5',
  trophy: 'M7 4h10v6a5 5 0 0 1-10 0zM7 6H3.5c0 3 1 5 3.5 5M17 6h3.5c0 3-1 5-3.5 5M12 15v5M8 20h8',
})
start(store, () => html`${opened ? workoutView() : homeView()}${rest ? restView() : nothing}`)
addEventListener('popstate', followAddress)
followAddress()
try {
  const saved = JSON.parse(sessionStorage.getItem(REST_KEY))
  if (saved?.until > Date.now()) setRest(saved)
} catch {
  // No storage, so no rest to go on with.
}
