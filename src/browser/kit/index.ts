// The kit as a module, for the templates' code where it runs outside a page: in an import, or a test.
import { readersFirstWeekday } from './data/days.ts'

export * from './members.ts'

export const firstWeekday = readersFirstWeekday()
