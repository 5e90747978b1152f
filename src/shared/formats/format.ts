import type { JsonObject } from '../json.ts'
import type { Ledger } from './ledger.ts'
import type { Report } from './report.ts'
import type { Source } from './source.ts'

export type ToolKind = 'habits' | 'budget' | 'reading' | 'workout'

/** One layout of file. */
export interface Format<Row> {
  /** Fits "This is …". */
  name: string
  /** Looks at the start of the file. If it is of this format, returns the function that reads all of it. */
  open(source: Source): ((report: Report, state: JsonObject) => Row[]) | undefined
}

/** What an import goes into. */
export interface Target {
  state: JsonObject
  today: string
  ledger: Ledger
  report: Report
}

/** The formats of one kind of tool, and how their rows become part of its state. */
export interface Importer<Row> {
  /** Each opens only what is surely its own. */
  formats: Format<Row>[]
  /** Reads any other table, by matching its columns to the tool's fields. */
  anyTable: Format<Row>
  /** The part of a state that holds the new rows. See `applyPlan`. */
  additions(rows: Row[], target: Target): JsonObject
}
