// An open sheet has an entry in the browser's history, so that Back closes it. The page hears nothing of that entry.
import { asObject } from '../data/values.ts'
import { actingElement, page } from './app.ts'

const MARK = 'synctoolSheet'
/** The mark over an entry without a state. It is falsy, since pages go by whether `history.state` is. */
const BARE_MARK = Number.NaN
/** How long the entry outlives its sheet. A step back would cancel a navigation that follows the closing. */
const LINGER_MS = 200
/** A browser may drop a step, and does not say so. */
const STEP_PATIENCE_MS = 1000

/** The entry's address, and the history's length, when it became the current one. */
let held: { href: string; length: number } | undefined
/** Set while the kit's own step back is under way. */
let arrive: (() => void) | undefined
let leavesScrollToBrowser = false
let timer: number | undefined

const isMarked = (): boolean => Object.is(history.state, BARE_MARK) || MARK in asObject(history.state)
const isAsHeld = (): boolean => isMarked() && location.href === held?.href

function hold(): void {
  held = { href: location.href, length: history.length }
  leavesScrollToBrowser ||= history.scrollRestoration === 'auto'
}

/** Call it before the page adds its own listeners. `onBack` closes the sheet. */
export function watchBack(onBack: () => void): void {
  addEventListener('popstate', (event) => onPopState(event, onBack), true)
  addEventListener('beforeunload', (event) => event.isTrusted && clearTimeout(timer))
  // The tap that begins may navigate, and a step at that moment would undo it.
  addEventListener('pointerdown', () => held && !page.sheet && followSheet(), true)
  // The page was loaded again with a sheet open.
  if (isMarked()) {
    hold()
    followSheet()
  }
}

/** Call it when a sheet has opened or closed. */
export function followSheet(): void {
  clearTimeout(timer)
  // Told by the click, since iOS sends no `beforeunload`.
  const isLeavingByLink = actingElement()?.closest('a[href]:not([target], [download])')
  if (page.sheet) settle()
  else if (!isLeavingByLink) timer = setTimeout(settle, LINGER_MS)
}

function settle(): void {
  if (arrive) return
  if (held && !(page.sheet && isAsHeld())) dropEntry()
  else if (!held && page.sheet) pushEntry()
}

function pushEntry(): void {
  const { state, scrollRestoration } = history
  // Else coming back would undo any scrolling since.
  history.scrollRestoration = 'manual'
  history.pushState(state ? { ...asObject(state), [MARK]: true } : BARE_MARK, '')
  history.scrollRestoration = scrollRestoration
  hold()
}

/** What the page has pushed or replaced meanwhile comes along, to where it would be had there been no sheet. */
function dropEntry(): void {
  const isChanged = !isAsHeld()
  const [state, href] = [unmarked(history.state), location.href]
  function end(): void {
    clearTimeout(giveUp)
    held = arrive = undefined
  }
  const giveUp = setTimeout(end, STEP_PATIENCE_MS)
  arrive = () => {
    end()
    if (isChanged) history.replaceState(state, '', href)
    settle()
  }
  history.back()
}

function unmarked(state: unknown): unknown {
  const { [MARK]: mark, ...own } = asObject(state)
  if (mark) return own
  return Object.is(state, BARE_MARK) ? null : state
}

function onPopState(event: Event, onBack: () => void): void {
  const left = held
  // The browser reads the mode after this event.
  setTimeout(() => {
    if (leavesScrollToBrowser) history.scrollRestoration = 'auto'
  })
  if (arrive) {
    event.stopImmediatePropagation()
    arrive()
  } else if (left && !isMarked() && history.length > left.length) {
    // No Back, but a new `location.hash`.
    followSheet()
  } else if (!isMarked() && location.href === left?.href) {
    event.stopImmediatePropagation()
    held = undefined
    // An entry that has outlived its sheet, as after Forward, takes no press of its own.
    if (page.sheet) onBack()
    else history.back()
  } else {
    held = undefined
    if (isMarked()) hold()
    if (left) onBack()
  }
}
