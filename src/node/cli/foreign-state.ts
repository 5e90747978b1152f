// `import` replaces the state, and another app's JSON is valid JSON too.
import { Fault } from '../../shared/fault.ts'
import { isObject, type Json } from '../../shared/json.ts'
import type { Tool } from '../tools/find-tools.ts'
import { kindOf } from '../tools/tool-kind.ts'
import { readData } from './data-access.ts'
import { ask } from './terminal/ask.ts'
import { interactive, plain, warn } from './terminal/output.ts'

/** The list without which a state is not that template's. */
const MAIN_LISTS: Record<string, string> = {
  habits: 'habits',
  budget: 'entries',
  reading: 'items',
  workout: 'workouts',
  dashboard: 'cards',
  table: 'tables',
}

/** By its template's list, or else by the keys that the tool has now. */
function isForeign(state: Json, current: Json, kind: string | undefined): boolean {
  const list = MAIN_LISTS[kind ?? '']
  if (list) return !isObject(state) || !(Object.hasOwn(state, list) || Object.keys(state).length === 0)
  if (!isObject(current)) return Array.isArray(current) && !Array.isArray(state)
  const keys = Object.keys(current)
  return keys.length > 0 && !(isObject(state) && keys.some((key) => Object.hasOwn(state, key)))
}

/** Off a terminal it goes ahead, as a script expects, and says what it is doing. */
export async function confirmReplacement(tool: Tool, state: Json, file: string): Promise<void> {
  const kind = kindOf(tool)
  if (!isForeign(state, await readData(tool, 'import', (store) => store.head.state), kind)) return
  const doubt = `${plain(file)} does not look like this tool's state.`
  const advice = kind && kind !== 'dashboard' ? ' To add its records, use: synctool import --add <file>' : ''
  if (!interactive) return warn(`${doubt} It replaces all of it.${advice}`)
  const question = {
    type: 'confirm',
    initial: false,
    message: `${doubt} Replace everything with it?`,
  } as const
  if (!(await ask<boolean>(question, '</dev/null')))
    throw new Fault('cancelled', `Nothing was changed.${advice}`)
}
