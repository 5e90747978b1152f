import type { JsonObject } from '../../json.ts'

/** A habit as a file gives it. */
export interface Habit {
  /** Only a tool's own export has one. */
  id?: string
  name: string
  /** Its other fields, as the state has them. */
  fields: JsonObject
  days: Day[]
}

export interface Day {
  day: string
  /** A tick, an amount or a skip. A day may have a note alone. */
  mark?: true | number | 'skipped'
  note?: string
}
