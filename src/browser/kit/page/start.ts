import { today } from '../data/days.ts'
import { commitBeforeLeaving } from '../fields/commit.ts'
import { watchFit } from '../fields/fit.ts'
import { selectNumbersOnFocus } from '../fields/numbers.ts'
import { isTextField, watchTyping } from '../fields/typing.ts'
import { showValues } from '../fields/values.ts'
import { page } from './app.ts'
import { redraw, reviewDeleted } from './draw.ts'
import { undo } from './edit.ts'
import { hideUntilFirstSync } from './first-sync.ts'
import { belongsToInputMethod, isUndoKey } from './keys.ts'
import { toastArea } from './toast.ts'

export function start<State>(store: synctool.Store<State>, view: (state: State) => unknown): void {
  const main = document.querySelector('main')
  if (!main) throw new Error('The page needs a <main> element for the kit to draw in.')
  page.app = { store, view: view as (state: unknown) => unknown, main }
  main.tabIndex = -1
  document.body.append(toastArea())
  watchTyping(showValues)
  commitBeforeLeaving()
  selectNumbersOnFocus()
  watchFit()
  watchKeys()
  addEventListener('focusout', reviewDeleted)
  store.subscribe((state) => {
    const isSameDevice = store.readOnly === page.readOnly && store.device.name === page.deviceName
    if (state !== page.stored || !isSameDevice) redraw()
  })
  void hideUntilFirstSync(store, main)
  onNewHour(redraw)
}

function watchKeys(): void {
  addEventListener('keydown', (event) => belongsToInputMethod(event) && event.stopPropagation(), true)
  addEventListener('keydown', (event) => {
    // A field has an undo of its own.
    if (isUndoKey(event) && !isTextField(event.target)) undo()
  })
}

/** Calls `listener` when the local hour or day changes: by time passing, after sleep, or by travel. */
function onNewHour(listener: () => void): void {
  const read = (): string => `${today()} ${new Date().getHours()}`
  let last = read()
  function check(): void {
    if (last === read()) return
    last = read()
    listener()
  }
  setInterval(check, 1000)
  document.addEventListener('visibilitychange', check)
}
