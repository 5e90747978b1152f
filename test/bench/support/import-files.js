// Made-up exports of any length, for the import section.
const SHOPS = ['Bakery', 'Corner shop', 'Fuel', 'Pharmacy', 'Café', 'Bookshop', 'Market']
const LIFTS = ['Squat', 'Bench Press', 'Row', 'Deadlift', 'Press']
const HABITS = 20

const dayAt = (days) => new Date((11_000 + days) * 86_400_000).toISOString().slice(0, 10)
const linesOf = (header, count, lineAt) =>
  [header, ...Array.from({ length: count }, (_, at) => lineAt(at))].join('\n')

/** For each tool: a file of `rows` rows, and how many of them a state holds. */
export const IMPORTS = {
  budget: {
    name: 'Bank CSV',
    file: (rows) =>
      linesOf(
        'Date;Description;Amount',
        rows,
        (at) => `${dayAt(at >> 4)};${SHOPS[at % 7]};-${at % 90},${10 + (at % 89)}`,
      ),
    countIn: (state) => state.entries.length,
  },
  workout: {
    name: 'Strong',
    file: (rows) =>
      linesOf(
        'Date,Workout Name,Exercise Name,Set Order,Weight (kg),Reps',
        rows,
        (at) =>
          `${dayAt(Math.floor(at / 20))} 18:00:00,Evening,${LIFTS[(at >> 2) % 5]},${(at % 4) + 1},${40 + (at % 60)},5`,
      ),
    countIn: (state) =>
      state.workouts.flatMap((workout) => workout.exercises.flatMap(({ sets }) => sets)).length,
  },
  reading: {
    name: 'Bookmarks',
    file: (rows) =>
      linesOf(
        '<!DOCTYPE NETSCAPE-Bookmark-file-1><DL>',
        rows,
        (at) => `<DT><A HREF="https://a.example/${at}">Page ${at}</A>`,
      ),
    countIn: (state) => state.items.length,
  },
  habits: {
    name: 'Loop, a row being one tick',
    file: (rows) =>
      linesOf(
        `Date,${Array.from({ length: HABITS }, (_, at) => `Habit ${at}`)}`,
        rows / HABITS,
        (at) => dayAt(at) + ',2'.repeat(HABITS),
      ),
    countIn: (state) => state.habits.flatMap((habit) => Object.keys(habit.days)).length,
  },
}
