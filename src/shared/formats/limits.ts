import { Fault } from '../fault.ts'

/** The largest file that is read, and the most that a ZIP may unpack to. */
export const MAX_IMPORT_BYTES = 64 * 1024 * 1024
/** Far more than a state can hold. It bounds the memory that a file of tiny rows would take. */
export const MAX_ROWS = 1_000_000
/** Of a CSV file: its cells, those of one row, which is Excel's limit, and a row's characters. */
export const MAX_CSV_CELLS = 10_000_000
export const MAX_COLUMNS = 16_384
export const MAX_ROW_LENGTH = 4 * 1024 * 1024

export function fileTooLarge(): Fault {
  return new Fault('too-large', 'It holds more than 64 MiB. Export a shorter period, or split the file.')
}

export function tooManyRows(): Fault {
  return new Fault(
    'too-large',
    'It has more than a million rows. Export a shorter period, or split the file.',
  )
}

export function rowTooLarge(): Fault {
  return new Fault('too-large', 'It has a row of more than 4 MiB or 16,384 cells. Check that it is a table.')
}

export function tooManyCells(): Fault {
  return new Fault('too-large', 'It has more than ten million cells. Split the file.')
}
