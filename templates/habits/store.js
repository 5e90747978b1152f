// ---- The store
import { today, transfer } from '#kit'
import { open } from '#synctool'
import { dayStartOf, INITIAL } from './state.js'

export const store = await open({ initial: INITIAL })

/** Importing and exporting. */
export const data = transfer('habits')

/** Today, for someone whose day may end after midnight. */
export const currentDay = () => today(dayStartOf(store.state))
