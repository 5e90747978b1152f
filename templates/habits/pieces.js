// ---- Pieces that the views share
/** @import { Habit } from './state.js' */
import { daysBetween, formatDay, icons, sheet, startOfWeek } from '#kit'
import { html, svg } from '#synctool'
import { yearUpTo } from './progress.js'
import { readHabit, recordOf, weekStartOf } from './state.js'
import { store } from './store.js'

Object.assign(icons, {
  flame: 'M12 3c1 4 6 6 6 11.5a6 6 0 0 1-12 0c0-2 1-3.5 2-4.5.5 1.5 1 2 2 2.5C9.5 9 10.5 5.5 12 3z',
  sprout: 'M12 21v-9M12 14c-5 0-8-3-8-8 5 0 8 3 8 8zM12 11c0-4.5 3-7 8-7 0 4.5-3 7-8 7z',
  skip: 'M6 7l5 5-5 5M13 7l5 5-5 5',
  note: 'M5 4h14v10l-6 6H5zM19 14h-6v6M9 9h6',
  bell: 'M4 17h16c-1.5-1.5-2-3-2-7a6 6 0 0 0-12 0c0 4-.5 5.5-2 7zM10 20.5h4',
})

/**
 * A submit handler. `isAsked` is false when the form saves itself because its sheet is closing.
 * @type {(save: (form: HTMLFormElement, isAsked: boolean) => void) => (event: SubmitEvent) => void}
 */
export const submitting = (save) => (event) => {
  event.preventDefault()
  save(/** @type {HTMLFormElement} */ (event.target), event.submitter !== null)
}

/**
 * A sheet about one habit. It closes if the habit is deleted, unless it is being typed into.
 * @type {(opened: Habit, content: (habit: Habit) => unknown) => void}
 */
export function habitSheet(opened, content) {
  sheet(
    (state) => readHabit(recordOf(state, opened.id) ?? { id: opened.id }).name,
    (state) => {
      const record = recordOf(state, opened.id)
      if (!record) return undefined
      const habit = readHabit(record, weekStartOf(state))
      return html`<div class="stack" data-color=${habit.color} data-record=${habit.id}>${content(habit)}</div>`
    },
  )
}

/**
 * The 365 days up to `lastDay`, a column a week. `shareOn(day)`, from 0 to 1, picks one of five shades.
 * @type {(lastDay: string, shareOn: (day: string) => number) => unknown}
 */
export function heatMap(lastDay, shareOn) {
  const [firstDay] = yearUpTo(lastDay)
  const offset = daysBetween(startOfWeek(firstDay, { weekStart: weekStartOf(store.state) }), firstDay)
  const shades = ['', '', '', '', '']
  const months = []
  for (const [at, day] of yearUpTo(lastDay).entries()) {
    const [x, y] = [Math.floor((at + offset) / 7) * 7, ((at + offset) % 7) * 7]
    const share = shareOn(day)
    shades[share >= 1 ? 4 : Math.ceil(share * 3)] += `M${x + 1} ${y + 1}h4v4h-4z`
    if (/[13579]-01$/.test(day) && x < 350)
      months.push(svg`<text x=${x} y="63">${formatDay(day, { month: 'short' })}</text>`)
  }
  const label = `Heat map, ${formatDay(firstDay)} to ${formatDay(lastDay)}`
  return html`
    <svg class="heat-map" viewBox="0 0 371 66" role="img" aria-label=${label}>
      ${shades.map((squares, shade) => svg`<path class=${shade ? 'shaded' : 'blank'} d=${squares} opacity=${shade / 4 || 1} />`)}
      ${months}
    </svg>`
}
