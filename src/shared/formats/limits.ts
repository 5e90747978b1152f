import { Fault } from '../fault.ts'

/** The largest file that is read, and the most that a ZIP may unpack to. */
export const MAX_IMPORT_BYTES = 64 * 1024 * 1024
/** Far more than a state can hold. It bounds the memory that a file of tiny rows would take. */
export const MAX_ROWS = 1_000_000

export function fileTooLarge(): Fault {
  return new Fault('too-large', 'It holds more than 64 MiB. Export a shorter period, or split the file.')
}

export function tooManyRows(): Fault {
  return new Fault(
    'too-large',
    'It has more than a million rows. Export a shorter period, or split the file.',
  )
}
