import type { JsonObject } from '../../json.ts'
import type { Importer, Target } from '../format.ts'
import { asObject, asText, compact, idMaker, listAt, recordsById } from '../records.ts'
import { compareDays } from '../text/days.ts'
import { caseless } from '../text/words.ts'
import { habitsTable } from './any-table.ts'
import type { Day, Habit } from './habit.ts'
import { loopCheckmarks } from './loop-checkmarks.ts'
import { loopZip } from './loop-zip.ts'
import { habitsCsv } from './own-csv.ts'

const HABITS = ['habit', 'habits'] as const
const DAYS = ['day', 'days'] as const
const NOTES = ['note', 'notes'] as const
const COLORS = ['green', 'blue', 'violet', 'pink', 'orange', 'teal']

export const habits: Importer<Habit> = {
  formats: [loopZip, habitsCsv, loopCheckmarks],
  anyTable: habitsTable,
  additions,
}

/** A habit that is there, by its id or its name, keeps its settings and gains only days. */
function additions(rows: Habit[], target: Target): JsonObject {
  const { state, ledger } = target
  const existing = recordsById(state.habits)
  const makeId = idMaker()
  const keyed = rows.map((habit) => ({ habit, key: habit.id ?? makeId(caseless(habit.name)) }))
  const keys = new Set(keyed.map(({ key }) => key))
  const byName = new Map<string, string[]>()
  for (const [id, habit] of existing) if (!keys.has(id)) listAt(byName, caseless(asText(habit.name))).push(id)

  const records = keyed.flatMap(({ habit, key }, at): JsonObject | [] => {
    const id = existing.has(key) ? key : (byName.get(caseless(habit.name))?.shift() ?? key)
    const current = existing.get(id)
    const isNew = ledger.admit(HABITS, key, Boolean(current), () => ({
      day: '',
      text: habit.name,
      value: 'habit',
    }))
    if (!current && !isNew) {
      ledger.countDeleted(DAYS, habit.days.length)
      return []
    }
    const days = newDays(habit, key, current ?? {}, target)
    if (current) return Object.keys(days).length ? { id, ...days } : []
    const firstDay = habit.days.map(({ day }) => day).sort()[0]
    const defaults = habit.id ? {} : compact({ color: COLORS[at % COLORS.length], created: firstDay })
    return { id, name: habit.name, ...defaults, ...habit.fields, days: {}, ...days }
  })
  return { habits: records }
}

function newDays(habit: Habit, key: string, current: JsonObject, { ledger }: Target): JsonObject {
  const added: Record<'days' | 'skipped' | 'notes', JsonObject> = { days: {}, skipped: {}, notes: {} }
  const has = (field: keyof typeof added, day: string): boolean => asObject(current[field])[day] !== undefined
  for (const { day, mark, note } of habit.days.toSorted((a, b) => compareDays(a.day, b.day))) {
    const field = mark === 'skipped' ? 'skipped' : 'days'
    const isMarked = has('days', day) || has('skipped', day) || day in added[field]
    const describe = () => ({ day, text: habit.name, value: describeMark(mark, habit) })
    if (mark !== undefined && ledger.admit(DAYS, `${key} ${day}`, isMarked, describe))
      added[field][day] = typeof mark === 'number' ? { total: mark } : true
    if (note && ledger.admit(NOTES, `${key} ${day}`, has('notes', day) || day in added.notes))
      added.notes[day] = note
  }
  return Object.fromEntries(Object.entries(added).filter(([, days]) => Object.keys(days).length))
}

function describeMark(mark: Day['mark'], { fields }: Habit): string {
  if (typeof mark === 'number') return `${mark} ${asText(fields.unit)}`.trim()
  return mark === true ? 'done' : 'skipped'
}
