/** Which column, counted from 0, fills each field. */
export type Columns = Partial<Record<string, number>>

/** A field that a column can fill. */
export interface Target {
  id: string
  name: string
  /** Fields that cannot be filled together with it. */
  rivals?: string[]
}

/** A field whose column the file does not show. */
export interface Doubt {
  field: string
  question: string
  /** The columns that it may be. */
  among: number[]
  /** The answer that it is none of them, where that is one. */
  none?: string
}

/** What a file's own evidence says of its columns. */
export interface Guess {
  chosen: Columns
  doubt?: Doubt
  /** Why the reading can be trusted, as a sentence. */
  proof?: string
}

/** The columns that were used, for the owner to check. */
export interface ColumnChoice extends Guess {
  /** The same for all files with this header. */
  key: string
  titles: string[]
  /** A value of each column. */
  examples: string[]
  fields: Target[]
  /** Whether the owner has just chosen them, so that they are to be remembered. */
  isOwners: boolean
}

/** `chosen`, with this column in this field alone. */
export function withColumn(chosen: Columns, { id, rivals = [] }: Target, at: number | undefined): Columns {
  const kept = Object.entries(chosen).filter(
    ([field, column]) => field !== id && (at === undefined || (column !== at && !rivals.includes(field))),
  )
  return Object.fromEntries(at === undefined ? kept : [...kept, [id, at]])
}

/** Such as `Betrag (-12,50)`. */
export function describeColumn({ titles, examples }: ColumnChoice, at: number): string {
  return `${titles[at]}${examples[at] ? ` (${examples[at].slice(0, 24)})` : ''}`
}
