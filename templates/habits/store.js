// ---- The store
import { today } from '#kit'
import { open } from '#synctool'
import { dayStartOf, INITIAL } from './state.js'

export const store = await open({ initial: INITIAL })

/** Today, for someone whose day may end after midnight. */
export const currentDay = () => today(dayStartOf(store.state))
