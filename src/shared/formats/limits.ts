import { Fault } from '../fault.ts'

/** The largest file that is read, and the most that a ZIP may unpack to. */
export const MAX_IMPORT_BYTES = 64 * 1024 * 1024
/** Far more than a state can hold. It bounds the memory that a file of tiny rows would take. */
export const MAX_ROWS = 1_000_000
/** Rows times columns, as short rows are filled up. */
const MAX_AREA = 10_000_000
/** As many as Excel has. */
const MAX_COLUMNS = 16_384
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

export function checkTableSize(rows: number, columns: number): void {
  if (rows > MAX_ROWS) throw tooManyRows()
  if (columns > MAX_COLUMNS) throw rowTooLarge()
  if (rows * columns > MAX_AREA)
    throw new Fault('too-large', 'It spans more than ten million cells. Split the file.')
}
