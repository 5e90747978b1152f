// What each tool holds after some days of daily use, and its main action.
import { idAt } from './workload.js'

const DAY_MS = 86_400_000
const CATEGORIES = ['groceries', 'eating-out', 'home', 'transport', 'fun']
const LIFTS = ['squat', 'bench press', 'row', 'deadlift', 'press']

const dayAgo = (days) => new Date(Date.now() - Math.floor(days) * DAY_MS).toISOString().slice(0, 10)
const times = (length, make) => Array.from({ length: Math.round(length) }, (_, at) => make(at))
/** The days before today, oldest first. */
const pastDays = (days) => times(days, (at) => dayAgo(days - at))

/**
 * `fields` are filled in before the `button` is tapped, and `#` in them counts the taps. `countIn` rises by one
 * with each tap.
 */
export const TOOLS = {
  budget: {
    action: 'add an entry',
    stateAfter: (days) => ({
      categories: CATEGORIES.map((id) => ({ id, name: id, limit: 50_000, decimals: 2 })),
      settings: { currency: 'EUR' },
      entries: times((days * 20_000) / 3650, (at) => ({
        id: idAt(at),
        day: dayAgo(days - (at * 3650) / 20_000),
        amount: -100 - ((at * 37) % 5000),
        decimals: 2,
        category: CATEGORIES[at % 5],
        note: `Shop ${at % 200}`,
      })),
    }),
    fields: { '.quick [name=amount]': '1#' },
    button: '.quick .primary',
    countIn: (state) => state.entries.length,
  },
  habits: {
    action: 'tick a day',
    stateAfter: (days) => ({
      settings: {},
      habits: times(8, (n) => ({
        id: idAt(n),
        name: `Habit ${n}`,
        created: dayAgo(days),
        days: Object.fromEntries(pastDays(days).flatMap((day, at) => ((at + n) % 17 ? [[day, true]] : []))),
      })),
    }),
    button: '.day[aria-current][aria-pressed=false]',
    countIn: (state) => state.habits.flatMap((habit) => Object.keys(habit.days)).length,
  },
  reading: {
    action: 'save a link',
    stateAfter: (days) => ({
      items: pastDays(days).map((day, at) => ({
        id: idAt(at),
        kind: 'link',
        url: `https://example.org/essays/${at}`,
        title: `Essay ${at}`,
        tags: [`topic ${at % 20}`],
        added: day,
        ...(at % 3 ? { status: 'to-read' } : { status: 'done', finished: day }),
      })),
    }),
    fields: { '#entry': 'https://example.org/new/#' },
    button: '.add .primary',
    countIn: (state) => state.items.length,
  },
  workout: {
    action: 'log a set',
    stateAfter: (days) => ({
      unit: 'kg',
      exercises: LIFTS.map((id) => ({ id, name: id })),
      workouts: [
        ...times((days * 3) / 7, (at) => ({
          id: idAt(at),
          day: dayAgo(days - (at * 7) / 3),
          exercises: LIFTS.map((id) => ({
            id,
            sets: times(4, (n) => ({ id: idAt(n), weight: 40 + (at % 50), unit: 'kg', reps: 8 })),
          })),
        })),
        { id: 'now', day: dayAgo(0), active: true, exercises: LIFTS.map((id) => ({ id, sets: [] })) },
      ],
    }),
    address: '#workout=now',
    button: '[aria-label="Log set"]',
    countIn: (state) => state.workouts.at(-1).exercises[0].sets.length,
  },
  dashboard: {
    action: 'log a value',
    stateAfter: (days) => ({
      cards: times(8, (n) => ({
        id: idAt(n),
        type: 'tracker',
        title: `Tracker ${n}`,
        values: Object.fromEntries(pastDays(days).map((day, at) => [day, 70 + (at % 40) / 10])),
      })),
    }),
    fields: { '.entry [name=number]': '7#' },
    button: '.entry button',
    countIn: (state) => (state.cards[0].values[dayAgo(0)] ?? 70) - 70,
  },
}

const tasksAfter = (days) =>
  pastDays(days).map((day, at) => ({ id: idAt(at), text: `Task ${at}`, day, done: at < days - 20 }))

/** Every template, for opening it. */
export const SHOWN_TOOLS = {
  ...TOOLS,
  workout: { stateAfter: TOOLS.workout.stateAfter, button: '.home .primary' },
  table: {
    stateAfter: (days) => ({
      tables: [
        {
          id: 'trips',
          name: 'Trips',
          fields: [
            { id: 'place', name: 'Place', type: 'text' },
            { id: 'day', name: 'Day', type: 'day' },
            { id: 'km', name: 'Distance', type: 'number', unit: 'km' },
            { id: 'by', name: 'By', type: 'choice' },
          ],
        },
      ],
      trips: pastDays(days).map((day, at) => ({
        id: idAt(at),
        place: `Place ${at % 200}`,
        day,
        km: 1 + ((at * 37) % 90),
        by: ['Bike', 'Train', 'Car'][at % 3],
      })),
    }),
    button: 'main .primary',
  },
  // It draws every note, and notes that are done with are deleted. So it holds as many at any age.
  blank: { stateAfter: () => ({ notes: tasksAfter(50) }), button: 'form button' },
}

/** A page as people write them for `localStorage`. It keeps every task, and draws the last fifty. */
export const OWN_PAGE = {
  tasksAfter,
  button: 'h1',
  markup: `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tasks</title>
<style>
body { font: 16px system-ui; margin: 16px }
li { display: flex; gap: 8px; padding: 8px; border-bottom: 1px solid #ddd }
</style>
</head>
<body>
<main></main>
<script>
const tasks = JSON.parse(localStorage.getItem('tasks') ?? '[]')
const row = ({ text, day, done }) =>
  '<li><input type="checkbox"' + (done ? ' checked>' : '>') + text + ' <small>' + day + '</small></li>'
document.querySelector('main').innerHTML =
  '<h1>' + tasks.length + ' tasks</h1><input><button>Add</button><ul>' + tasks.slice(-50).reverse().map(row).join('') + '</ul>'
</script>
</body>
</html>
`,
}
