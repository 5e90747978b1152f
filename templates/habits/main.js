// ---- The page
/** @import { Habit, State } from './state.js' */
import { formatNumber, icon, iconButton, isolate, start, startOfWeek } from '#kit'
import { html, nothing } from '#synctool'
import { checklistView, startHabit } from './checklist.js'
import { heatMap } from './pieces.js'
import { doneInPastYear, isDone, isOnChecklist, isOverLimit } from './progress.js'
import { openSettings, weekQuestion } from './settings-sheet.js'
import { activeHabits, habitsOf, weekStartOf } from './state.js'
import { currentDay, data, store } from './store.js'
import { longDay } from './wording.js'

/** @type {Parameters<typeof startHabit>[0][]} */
const IDEAS = [
  { name: 'Read' },
  { name: 'Drink water', goal: 8, unit: 'glasses' },
  { name: 'Exercise', schedule: 'weekly', timesAWeek: 3 },
]

/** @param {State} state */
function view(state) {
  const now = currentDay()
  const active = activeHabits(state)
  const isInUse = active.length > 0
  return html`
    <header class="header">
      <div><p class="eyebrow">${longDay(now)}</p><h1>${document.title}</h1></div>
      ${iconButton('settings', 'Settings', openSettings)}
    </header>
    ${weekQuestion(state)}
    <div class="board ${isInUse ? 'in-use' : ''} ${state.settings?.compact === true ? 'compact' : ''}">
      ${isInUse ? summaryView(active, now) : emptyView()}
      ${checklistView(active, now)}
      ${isInUse ? yearView(habitsOf(state), now) : nothing}
    </div>`
}

const emptyView = () => html`
  <section class="card empty">
    ${icon('sprout')}
    <h2>Start with one small thing</h2>
    <p>Tick it off each day and watch the streak grow. Pick an idea, or write your own below.</p>
    <div class="chips">
      ${IDEAS.map((idea) => html`<button class="edits" @click=${() => startHabit(idea)}>${icon('plus')}${idea.name}</button>`)}
    </div>
    ${data.button('Import from Loop')}
  </section>`

/** @type {(habits: Habit[], now: string) => unknown} */
function summaryView(habits, now) {
  const due = habits.filter((habit) => isOnChecklist(habit, now))
  const left = due.filter((habit) => !isDone(habit, now))
  const next = left.find((habit) => !isOverLimit(habit, now))
  const part = due.length > 0 ? 1 - left.length / due.length : 1
  const progress = `${formatNumber(due.length - left.length)} of ${formatNumber(due.length)} done today`
  const headline = left.length > 0 ? progress : due.length > 0 ? 'All done for today' : 'Nothing due today'
  return html`
    <section class="card row summary">
      <span class="ring" style="--part: ${part}" aria-hidden="true">
        ${part === 1 ? icon('check') : formatNumber(part, { style: 'percent' })}
      </span>
      <div class="grow">
        <h2 aria-live="polite">${headline}</h2>
        <p class="small truncate">${next ? `Next: ${isolate(next.name)}` : 'See you tomorrow'}</p>
      </div>
    </section>`
}

/** @type {(habits: Habit[], now: string) => unknown} */
function yearView(habits, now) {
  const days = habits.flatMap((habit) => doneInPastYear(habit, now))
  /** @type {Map<string, number>} */
  const ticks = new Map()
  for (const day of days) ticks.set(day, (ticks.get(day) ?? 0) + 1)
  const most = Math.max(1, ...ticks.values())
  const weekStart = startOfWeek(now, { weekStart: weekStartOf(store.state) })
  return html`
    <section class="card stack year">
      <h2>The past year</h2>
      ${heatMap(now, (day) => (ticks.get(day) ?? 0) / most)}
      <dl class="stats">
        <div><dt>Ticks</dt><dd class="number">${formatNumber(days.length)}</dd></div>
        <div><dt>Active days</dt><dd class="number">${formatNumber(ticks.size)}</dd></div>
        <div><dt>This week</dt><dd class="number">${formatNumber(days.filter((day) => day >= weekStart).length)}</dd></div>
      </dl>
    </section>`
}

start(store, view)
