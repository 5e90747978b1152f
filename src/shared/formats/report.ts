import type { ColumnChoice, Columns } from './budget/column-names.ts'
import { MAX_ROWS, tooManyRows } from './limits.ts'

/** What the owner says about a file. The first three are flags of the same name. */
export interface Answers {
  dates?: 'dmy' | 'mdy'
  spending?: 'negative' | 'positive'
  unit?: 'kg' | 'lb'
  columns?: Columns
  /** Also add what was imported before and has been deleted since. */
  again?: boolean
}

type ChoiceName = 'dates' | 'spending' | 'unit'

/** Something that the file does not prove. Without an `answer`, it has to be asked. */
export interface Choice<Name extends ChoiceName = ChoiceName> {
  name: Name
  question: string
  options: [Option<Name>, Option<Name>]
  answer?: Answers[Name]
}

interface Option<Name extends ChoiceName> {
  value: NonNullable<Answers[Name]>
  label: string
}

/** A row that is not imported. */
export interface LeftOut {
  /** The member of a ZIP. */
  file?: string
  line: number
  reason: string
}

/** All that a reader has to say besides its rows, and all that it is told besides the file. */
export class Report {
  readonly answers: Answers
  readonly leftOut: LeftOut[] = []
  readonly notices = new Set<string>()
  readonly choices = new Map<ChoiceName, Choice>()
  readonly onProgress: (fraction: number) => void
  columns: ColumnChoice | undefined
  /** The member of a ZIP that is being read. */
  file: string | undefined

  constructor(answers: Answers, onProgress: (fraction: number) => void = () => {}) {
    this.answers = answers
    this.onProgress = onProgress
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
    return answer ?? choice.options[0].value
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
