// ---- View: home
/** @import { Workout } from './state.js' */
import {
  addDays,
  formatDay,
  formatNumber,
  icon,
  iconButton,
  isolate,
  pager,
  plural,
  redraw,
  today,
} from '#kit'
import { html, nothing, repeat } from '#synctool'
import { entriesDone, recordSetsOf, volumeOf, weekOf } from './log.js'
import { begin, goTo, opened, planOf } from './navigation.js'
import { mainProgressOf } from './progress.js'
import { openProgress } from './progress-sheet.js'
import { dayName, formatDistance, formatDuration, formatWholeWeight } from './quantities.js'
import { listOfNames, routinesView } from './routines.js'
import { openSettings, ownData, weekQuestion } from './settings.js'
import { exerciseOf, log } from './store.js'

let homeTab = 'History'
const workoutPages = pager(12)
const exercisePages = pager(12)

export function homeView() {
  // One that was left open for days is history, and no longer the first thing on the page.
  const current = log.workouts.findLast((workout) => workout.active && workout.day >= addDays(today(), -1))
  const starter = current
    ? html`<button class="primary tall" @click=${() => goTo(current.id)}><span class="truncate">Continue ${isolate(current.title)}</span>${icon('right')}</button>`
    : html`<button class="primary tall edits" @click=${() => begin({ exerciseIds: [] })}>${icon('plus')} Start workout</button>`
  const welcome = () => html`<div class="card empty">
    ${icon('barbell')}
    <h2>Your first set starts here</h2>
    <p>Log what you lift. Next time, today’s numbers are right there to beat.</p>
    ${starter}
    ${routinesView()}
    ${ownData.button('Import from another app')}
  </div>`
  /** @param {string} tab */
  function choose(tab) {
    homeTab = tab
    redraw()
  }
  const tabs = Object.entries({ History: historyView, Progress: exercisesView })
  const overview = () => html`
    <div class="columns top">${weekView()}${starter}</div>
    ${routinesView()}
    <div class="tabs">${tabs.map(([tab]) => html`<button aria-pressed=${tab === homeTab} @click=${() => choose(tab)}>${tab}</button>`)}</div>
    <div class="columns">
      ${tabs.map(([tab, panel]) => html`<section class="panel stack tight ${tab === homeTab ? 'chosen' : ''}" aria-label=${tab}><h2>${tab}</h2>${panel()}</section>`)}
    </div>`
  return html`<div class="home stack">
    <header class="header">
      <div>
        <p class="eyebrow">${formatDay(today(), { weekday: 'long', day: 'numeric', month: 'long' })}</p>
        <h1>${document.title}</h1>
      </div>
      ${iconButton('settings', 'Settings', openSettings)}
    </header>
    ${opened.id === null ? nothing : html`<p class="card muted" role="status">That workout is not here. It was deleted, or has not reached this device yet.</p>`}
    ${log.workouts.length ? overview() : welcome()}
  </div>`
}

function weekView() {
  const { first, thisWeek, streak } = weekOf(log, today())
  const sets = thisWeek.flatMap((workout) => workout.working)
  const metres = sets.reduce((sum, set) => sum + set.distance, 0)
  /** @param {string} day */
  function dayView(day) {
    const trained = thisWeek.some((workout) => workout.day === day)
    return html`<li class=${trained ? 'trained' : ''} aria-current=${day === today() ? 'date' : nothing}>
      <small>${formatDay(day, { weekday: 'short' })}</small>
      <small class="initial">${formatDay(day, { weekday: 'narrow' })}</small>
      <span>${trained ? html`${icon('check')}<span class="visually-hidden">trained</span>` : formatNumber(+day.slice(8))}</span>
    </li>`
  }
  /** @type {(label: string, figure: string) => unknown} */
  const stat = (label, figure) => html`<div><dt>${label}</dt><dd class="number">${figure}</dd></div>`
  return html`<section class="card stack" aria-label="This week">
    <ol class="week">${Array.from({ length: 7 }, (_, index) => dayView(addDays(first, index)))}</ol>
    <dl class="stats">
      ${stat('This week', plural(thisWeek.length, 'workout'))}
      ${volumeOf(sets) || !metres ? stat('Lifted', formatWholeWeight(volumeOf(sets), log.units)) : nothing}
      ${metres ? stat('Distance', formatDistance(metres, log.units)) : nothing}
      ${stat('Streak', plural(streak, 'week'))}
    </dl>
    ${weekQuestion()}
  </section>`
}

function historyView() {
  const workouts = [...log.workouts].reverse()
  /** @param {Workout} workout */
  function row(workout) {
    const [broken, when] = [recordSetsOf(log, workout).length, dayName(workout.day)]
    const took = formatDuration(workout.seconds)
    const entries = workout.active ? workout.entries : entriesDone(workout)
    return html`<li class="row">
      <button class="plain grow" @click=${() => goTo(workout.id)}>
        <span class="row wrap"><strong class="truncate">${workout.title}</strong>
          ${broken ? html`<span class="tag number">${plural(broken, 'record')}</span>` : nothing}</span>
        <small>${when} · ${plural(workout.working.length, 'set')}${took && ` · ${took}`}${workout.active ? ' · not finished' : ''}</small>
        <small class="truncate muted">${listOfNames(entries.map((entry) => entry.id))}</small>
      </button>
      ${iconButton('repeat', `Repeat ${workout.title}, ${when}`, () => begin(planOf(workout)), 'soft edits')}
    </li>`
  }
  return html`<ul class="card list">${repeat(workoutPages.take(workouts), (workout) => workout.id, row)}</ul>
    ${workoutPages.controls(workouts)}`
}

function exercisesView() {
  const exerciseIds = [...log.latest.keys()].sort((one, other) =>
    exerciseOf(one).name.localeCompare(exerciseOf(other).name),
  )
  /** @param {string} exerciseId */
  function row(exerciseId) {
    const main = mainProgressOf(log.latest.get(exerciseId))
    // Better is up, also where it is less.
    const course = main?.points.slice(-40).map(({ value }) => (main.lessIsBetter ? -value : value)) ?? []
    return html`<li><button class="plain exercise" @click=${() => openProgress(exerciseId)}>
      <span class="grow"><strong class="truncate">${exerciseOf(exerciseId).name}</strong>
        <small class="muted">${main ? html`${main.label} <span class="number">${main.format(main.best.value, log.units)}</span>` : 'Warm-ups only'}</small></span>
      ${course.length > 1 ? sparkline(course) : nothing}${icon('right')}
    </button></li>`
  }
  if (exerciseIds.length === 0)
    return html`<div class="card empty"><p>Log a set, and your records show here.</p></div>`
  return html`<ul class="card list">${repeat(exercisePages.take(exerciseIds), (exerciseId) => exerciseId, row)}</ul>
    ${exercisePages.controls(exerciseIds)}`
}

/** @param {number[]} values */
function sparkline(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const points = values.map(
    (value, at) => `${(at / (values.length - 1)) * 84},${28 - ((value - low) / (high - low || 1)) * 28}`,
  )
  return html`<svg class="sparkline" viewBox="-2 -2 88 32" aria-hidden="true"><polyline points=${points.join(' ')} /></svg>`
}
