import { readersFirstWeekday } from './data/days.ts'
import * as members from './members.ts'
import { dismiss } from './page/sheet.ts'
import { watchBack } from './page/sheet-entry.ts'

if (typeof synctool === 'undefined') throw new Error('Load synctool.js before synctool-kit.js.')

// synctool-table.js adds the rest.
const kit: Omit<typeof synctool.kit, 'table' | 'tables'> = {
  ...members,
  get firstWeekday() {
    return readersFirstWeekday()
  },
  set firstWeekday(value) {
    Object.defineProperty(kit, 'firstWeekday', { value, writable: true })
  },
}
Object.assign(synctool, { kit })
watchBack(dismiss)
