// ---- The store
/** @import { Log } from './log.js' */
/** @import { State } from './state.js' */
import { open } from '#synctool'
import { readLog } from './log.js'
import { DEFAULT_REST, exerciseIn } from './state.js'

/** @type {synctool.Store<State>} */
export const store = await open({ initial: { restSeconds: DEFAULT_REST, exercises: [], workouts: [] } })

/** @type {Log} What the page shows. */
export let log = readLog(store.state)

/** @param {State} state */
export function updateLog(state) {
  log = readLog(state, log)
}

/** @param {string} exerciseId */
export const exerciseOf = (exerciseId) => exerciseIn(log.catalogue, exerciseId)
