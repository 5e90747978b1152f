// How a statement relates to what is there, for the preview and the command.

export interface PairSide {
  day: string
  text: string
  value: string
  account?: string
}

/** Two payments that may belong together. */
export interface Pair {
  /** For `Answers.pairs`. */
  key: string
  /** A row and its entry, or money out and money in. */
  sides: [PairSide, PairSide]
  isTaken: boolean
  /** Whether an earlier import took it. */
  isEarlier?: boolean
}

export interface Links {
  /** The file's accounts. One that has no name is empty. */
  accounts: string[]
  /** The names of the budget's accounts. */
  known: string[]
  matches: Pair[]
  transfers: Pair[]
  /** Whether there is something to save even if no row is new. */
  hasChanges: boolean
}
