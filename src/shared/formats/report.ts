import type { Field } from '../table/fields.ts'
import type { Links } from './budget/links.ts'
import type { ColumnChoice, Columns } from './column-choice.ts'
import { MAX_ROWS, tooManyRows } from './limits.ts'

/** What the owner says about a file. All but `columns` and `pairs` are flags of the same name. */
export interface Answers {
  dates?: 'dmy' | 'mdy'
  decimal?: 'point' | 'comma'
  spending?: 'negative' | 'positive'
  unit?: 'kg' | 'lb'
  /** The id or name of a table, or the name of a new one. */
  table?: string
  /** Each is `FIELD=COLUMN`, and changes our reading. */
  column?: string[]
  /** From the page, in place of our reading. */
  columns?: Columns
  /** Also add what was imported before and has been deleted since. */
  again?: boolean
  /** The name of a statement's account. Empty is the one that has no name. */
  account?: string
  /** From the page: whether to take a match or a transfer, by its key. */
  pairs?: Record<string, boolean>
}

type ChoiceName = 'dates' | 'decimal' | 'spending' | 'unit' | 'table'

/** Something that the file does not prove. Without an `answer`, it has to be asked. */
export interface Choice<Name extends ChoiceName = ChoiceName> {
  name: Name
  question: string
  options: Option<Name>[]
  answer?: Answers[Name]
  /** How to tell the answer, where that is not the usual way. */
  conclusion?: string
}

interface Option<Name extends ChoiceName> {
  value: NonNullable<Answers[Name]>
  label: string
}

/** A field that a column becomes. */
export interface NewField {
  table: string
  field: Field
  example: string
}

/** A row that is not imported. */
export interface LeftOut {
  /** The member of a ZIP, or the sheet of a workbook. */
  file?: string
  line: number
  reason: string
}

/** All that a reader has to say besides its rows, and all that it is told besides the file. */
export class Report {
  readonly answers: Answers
  readonly leftOut: LeftOut[] = []
  readonly notices = new Set<string>()
  /** The titles of columns that have content, and are not read. */
  readonly unused = new Set<string>()
  readonly choices = new Map<ChoiceName, Choice>()
  readonly newFields: NewField[] = []
  readonly onProgress: (fraction: number) => void
  columns: ColumnChoice | undefined
  links: Links | undefined
  /** The member or the sheet that is being read. */
  file: string | undefined

  constructor(answers: Answers, onProgress: (fraction: number) => void = () => {}) {
    this.answers = answers
    this.onProgress = onProgress
  }

  /** A report with the same answers, that no one will see. */
  aside(): Report {
    return new Report(this.answers)
  }

  /** Returns no rows, for use in `flatMap`. */
  leaveOut(line: number, reason: string): [] {
    this.leftOut.push({ ...(this.file && { file: this.file }), line, reason })
    if (this.leftOut.length > MAX_ROWS) throw tooManyRows()
    return []
  }

  /** The owner's answer, else the choice's own. An open question reads on with its first option. */
  choose<Name extends ChoiceName>(choice: Choice<Name>): NonNullable<Answers[Name]> {
    const answer = this.answers[choice.name] ?? choice.answer
    const isOpenAlready = this.choices.has(choice.name) && !this.choices.get(choice.name)?.answer
    if (!isOpenAlready) this.choices.set(choice.name, { ...choice, answer })
    return answer ?? (choice.options[0] as Option<Name>).value
  }
}

/** A piece of a file, short enough for a message. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 59)}…` : text}"`
}

/** `count(2, ENTRIES)` is "2 entries". */
export function count(number: number, [one, many]: Noun): string {
  return `${number.toLocaleString('en')} ${number === 1 ? one : many}`
}

export type Noun = readonly [one: string, many: string]
