/** Which column, counted from 0, fills each field. */
export type Columns = Partial<Record<string, number>>

/** A field that a column can fill. */
export interface Target {
  id: string
  name: string
  /** Fields that cannot be filled together with it. */
  rivals?: string[]
}

/** The columns that were used, for the owner to check. */
export interface ColumnChoice {
  /** The same for all files with this header. */
  key: string
  titles: string[]
  /** A value of each column. */
  examples: string[]
  fields: Target[]
  chosen: Columns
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
