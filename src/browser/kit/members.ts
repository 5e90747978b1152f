// The kit's public members, which kit.d.ts describes, but for `firstWeekday`. Loading this touches no DOM, and makes nothing of `Intl`.
export {
  addDays,
  addMonths,
  daysBetween,
  formatDay,
  isDay,
  nameDay,
  startOfWeek,
  today,
  weekday,
} from './data/days.ts'
export { asLink } from './data/links.ts'
export { locale } from './data/locale.ts'
export { memo } from './data/memo.ts'
export { formatNumber, plural, readings, readNumber } from './data/numbers.ts'
export { find, listAt, move, objectAt, records, remove } from './data/records.ts'
export { fold, isolate, matches } from './data/text.ts'
export { asArray, asDay, asNumber, asObject, asText } from './data/values.ts'
export { saveTyped } from './fields/commit.ts'
export { complain, touched } from './fields/typing.ts'
export { image } from './files/image.ts'
export { picker } from './files/picker.ts'
export { asFile } from './files/reference.ts'
export { redraw } from './page/draw.ts'
export { edit } from './page/edit.ts'
export { closeSheet, sheet } from './page/sheet.ts'
export { start } from './page/start.ts'
export { toast } from './page/toast.ts'
export { transfer } from './page/transfer.ts'
export { chart } from './views/chart.ts'
export { icon, iconButton, icons } from './views/icons.ts'
export { pager } from './views/pager.ts'
