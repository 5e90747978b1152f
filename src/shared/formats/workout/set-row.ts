import type { JsonObject } from '../../json.ts'
import { compact } from '../records.ts'
import { minuteOf } from '../text/days.ts'
import { BadRow, type NamedTable } from '../text/named-table.ts'
import type { Row } from '../text/table.ts'
import { cached, keyword } from '../text/words.ts'

/** One row of a log: a set, a note on an exercise, or both. */
export interface SetRow {
  workout: {
    day: string
    /** The minute of its start. Seconds would not survive a spreadsheet. */
    start: number
    name: string
    notes: string
    /** How long it took. */
    seconds?: number
    id?: string
  }
  exercise: string
  notes: string
  /** As the state has it. Only in a tool's own export does it have an id. */
  set?: JsonObject
  /** The owner's own fields of the records around the set, from a tool's own export. */
  added?: Record<'workout' | 'exercise' | 'entry', JsonObject>
}

/** Where apps differ. */
interface SetColumns {
  seconds: string | undefined
  /** Whether the app writes help on an assisted exercise as a positive weight. */
  marksAssistance?: boolean
}

const WEIGHT_UNITS = unitTable({ kg: 'kg kgs kilogram kilograms', lb: 'lb lbs pound pounds' })
const DISTANCE_UNITS = unitTable({
  km: 'km kms kilometers kilometres',
  mi: 'mi mile miles',
  m: 'm meter meters metres',
  yd: 'yd yds yards',
  ft: 'ft feet',
})

function unitTable(spellings: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(spellings).flatMap(([unit, words]) =>
      words.split(' ').map((word) => [word, unit] as const),
    ),
  )
}

/** Reads the day and minute of a row's workout. */
export function startReader(table: NamedTable, column: string): (row: Row) => { day: string; start: number } {
  const [readDay, readMinute] = [table.days(column), cached(minuteOf)]
  return (row) => ({
    day: table.day(row, column, readDay) ?? table.refuse(row, column, 'a date'),
    start: readMinute(table.text(row, column)),
  })
}

/** Reads a row's weight, reps, time and distance, wherever its app puts their units. */
export function setReader(
  table: NamedTable,
  columns: SetColumns,
): (row: Row, exercise: string) => JsonObject {
  const askUnit = (): string =>
    table.report.choose({
      name: 'unit',
      question: 'The file names no unit. Which did the app use?',
      options: [
        { value: 'kg', label: 'Kilograms and kilometres' },
        { value: 'lb', label: 'Pounds and miles' },
      ],
    })
  const unitInHeader = [...WEIGHT_UNITS].find(([word]) => table.find(`weight${word}`))?.[1]
  const unitColumn = table.find('weightunit', 'unit')
  const namedUnits = new Set(
    table.rows.flatMap((row) => WEIGHT_UNITS.get(table.text(row, unitColumn).toLowerCase()) ?? []),
  )
  // A row without a unit has that of all the others.
  const usualUnit = (): string =>
    unitInHeader ?? (namedUnits.size === 1 ? ([...namedUnits][0] as string) : askUnit())
  const readWeight = measureReader(table, 'weight', unitColumn, WEIGHT_UNITS, usualUnit)
  const readDistance = measureReader(table, 'distance', 'distanceunit', DISTANCE_UNITS, () =>
    usualUnit() === 'kg' ? 'km' : 'mi',
  )

  return (row, exercise) => {
    const reps = table.number(row, 'reps') ?? 0
    if (!Number.isSafeInteger(reps) || reps < 0) table.refuse(row, 'reps', 'a count')
    const seconds = secondsOf(table, row, columns.seconds)
    // A set from a log's own export is kept, whatever it lacks.
    if (!reps && !seconds && !table.text(row, 'synctoolid'))
      throw new BadRow('It has neither reps nor a time.')
    const [weight, unit] = readWeight(row) ?? []
    const [distance, distanceUnit] = readDistance(row) ?? []
    const isHelp = columns.marksAssistance && /\(assisted\)/i.test(exercise)
    return compact({
      weight: weight && (isHelp ? -Math.abs(weight) : weight),
      unit,
      reps: reps || undefined,
      seconds: seconds || undefined,
      distance,
      distanceUnit,
      rpe: table.sideNumber(row, 'rpe') || undefined,
    })
  }
}

/** A value whose unit is in its header, in a column of its own, or nowhere. Undefined for none or zero. */
function measureReader(
  table: NamedTable,
  name: string,
  unitColumn: string | undefined,
  units: Map<string, string>,
  usualUnit: () => string,
): (row: Row) => [number, string] | undefined {
  const columns = [...units, ['', undefined] as const].filter(([word]) => table.find(name + word))
  const unitOf = cached((text) => units.get(keyword(text)))
  return (row) => {
    for (const [word, inHeader] of columns) {
      const value = table.number(row, name + word)
      if (!value) continue
      const written = inHeader ? '' : table.text(row, unitColumn)
      const unit = written
        ? (unitOf(written) ?? table.refuse(row, unitColumn ?? '', 'a unit'))
        : (inHeader ?? usualUnit())
      // An app that converts leaves 61.23496995000001.
      return [Number(value.toFixed(3)), unit]
    }
    return undefined
  }
}

/** From `90`, `1:30` or `0:01:30`. */
function secondsOf(table: NamedTable, row: Row, column: string | undefined): number {
  const text = table.text(row, column)
  const isClock = /^\d{1,3}(:\d\d?){1,2}$/.test(text)
  const seconds = isClock
    ? text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0)
    : (table.count(row, column) ?? 0)
  return seconds >= 0 ? Math.round(seconds) : table.refuse(row, column ?? '', 'a time')
}
