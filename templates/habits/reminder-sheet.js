// ---- The reminder's sheet
/** @import { Habit } from './state.js' */
import { closeSheet, complain, edit, icon, toast } from '#kit'
import { html, nothing } from '#synctool'
import { setDetails } from './edits.js'
import { habitSheet, submitting } from './pieces.js'
import { reminderFile } from './reminder.js'
import { dayStartOf } from './state.js'
import { currentDay, store } from './store.js'

/** @type {(name: string, text: string) => void} */
function downloadEvent(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/calendar;charset=utf-8' }))
  Object.assign(document.createElement('a'), { href, download: `${name.slice(0, 50)}.ics` }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** @param {Habit} opened */
export function openReminder(opened) {
  habitSheet(opened, (habit) => {
    /** @type {(reminder: string, message: string) => void} */
    const finish = (reminder, message) => {
      edit((state) => setDetails(state, habit, { reminder }))
      closeSheet()
      toast(message)
    }
    const add = submitting((form) => {
      const time = form.time.value
      if (!time) return complain(form.time, 'Choose a time.')
      downloadEvent(habit.name, reminderFile(habit, time, currentDay(), new Date(), dayStartOf(store.state)))
      form.reset()
      finish(time, 'Open the downloaded file to add it to your calendar.')
    })
    const forget = () => finish('', 'Now delete the event in your calendar.')
    return html`
      <form class="stack" @submit=${add}>
        <label class="field">
          <span>Remind me at</span><input name="time" type="time" data-value=${habit.reminder || '08:00'}>
        </label>
        <p class="small muted">
          You get a repeating event with an alarm. Your calendar rings it, even when this page is closed or the
          habit is done. After changing the schedule, add it again.
        </p>
        <button class="primary">${icon('bell')}Add to calendar</button>
        ${habit.reminder ? html`<button type="button" class="quiet edits" @click=${forget}>Remove reminder</button>` : nothing}
      </form>`
  })
}
