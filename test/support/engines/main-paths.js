import { expect } from 'vitest'

/** Runs in the page: the button that shows a focus ring, if any. */
const ringedButton = () => document.querySelector('button:focus-visible')?.outerHTML ?? ''

/** For each template, what a new owner does first. Each resolves with what the server's state must then match. */
export const MAIN_PATHS = {
  async blank(tab) {
    await tab.fill('New note', 'Buy milk\n')
    await tab.click('checkbox', 'Buy milk')
    return { notes: [{ text: 'Buy milk', done: true }] }
  },

  async table(tab) {
    await tab.fill('Name of a new field', 'Plant\n')
    await tab.click('button', 'Start adding records')
    await tab.click('button', 'Add')
    await tab.fill('Plant', 'Fern')
    await tab.run('history.back()')
    await tab.untilText('1 record')
    return { table: [{ plant: 'Fern' }] }
  },

  async habits(tab) {
    await tab.fill('New habit', 'Stretch\n')
    await tab.click('button', 'Stretch, today')
    return {
      habits: [{ name: 'Stretch', days: expect.toSatisfy((days) => Object.values(days)[0] === true) }],
    }
  },

  async budget(tab) {
    await tab.fill('Amount', '12.50')
    await tab.click('radio', /Groceries/)
    await tab.fill('Note', 'Market\n')
    await tab.untilText('$12.50')
    return {
      entries: [
        { note: 'Market', decimals: 2, amount: expect.toSatisfy((cents) => Math.abs(cents) === 1250) },
      ],
    }
  },

  async reading(tab) {
    await tab.fill('Link or book title', 'Middlemarch\n')
    await tab.click('button', 'Start Middlemarch')
    await tab.click('button', /^Reading/)
    await tab.click('button', 'Middlemarch')
    await tab.untilText('Notes')
    expect(await tab.evaluate(ringedButton), 'a sheet opened by a tap').toBe('')
    await tab.fill('Notes', 'Dorothea!')
    await tab.press('Escape')
    await tab.click('button', 'Finish Middlemarch')
    return { items: [{ title: 'Middlemarch', status: 'done', notes: 'Dorothea!' }] }
  },

  async workout(tab) {
    await tab.click('button', 'Start workout')
    await tab.click('button', 'Squat')
    await tab.fill('Weight of the next set', '60')
    await tab.fill('Reps of the next set', '8')
    await tab.click('button', 'Log set')
    await tab.untilText('Rest')
    return { workouts: [{ exercises: [{ id: 'squat', sets: [{ weight: 60, reps: 8 }] }] }] }
  },

  async dashboard(tab) {
    const text = [...'abcdefghi'].join('\n')
    await tab.click('button', /^Note /)
    await tab.fill('Text of Note', text)
    const hidden = () =>
      tab.evaluate(() => document.activeElement.scrollHeight - document.activeElement.clientHeight)
    await expect.poll(hidden, { message: 'the note grows with its text' }).toBeLessThan(3)
    return { cards: [{ text }] }
  },
}
