import { fieldsBehind, noteEdit } from '../fields/values.ts'
import { app } from './app.ts'
import { revivalIn } from './deleted.ts'
import { redraw } from './draw.ts'
import type { UndoTogether } from './formats.ts'
import { toast } from './toast.ts'

let eventOfLastEdit: Event | undefined
const runs: { edits: number; shows: (state: unknown) => boolean }[] = []

/** Whether the tap or key that is being handled has made an edit. */
export const hasJustEdited = (): boolean => window.event !== undefined && window.event === eventOfLastEdit

export function edit<State>(change: (state: State) => void, message?: string): void {
  const store = app().store as synctool.Store<State>
  const before = store.state
  const revive = revivalIn(before)
  const behind = fieldsBehind()
  try {
    if (behind) {
      if (revive) store.update(revive)
      // What was typed changes what the field showed. The merge joins that with what has arrived since.
      behind.seen = store.update(change, behind.seen as State)
    } else {
      store.update((state) => {
        revive?.(state)
        return change(state)
      })
    }
  } catch (error) {
    toast(`Not saved. ${(error as Error).message}`)
    throw error
  }
  eventOfLastEdit = window.event
  noteEdit()
  // An older toast has to go: its button would now take back this edit.
  if (store.state !== before) toast(message, { label: 'Undo', run: undo })
  else {
    // It was deleted here as well.
    if (revive) redraw()
    // Without Undo, which would take back an earlier edit.
    if (message) toast(message)
  }
}

export const undoTogether: UndoTogether = (edits, shows) => {
  if (edits > 1) runs.push({ edits, shows })
}

export function undo(): void {
  const { store } = app()
  const before = store.state
  const didUndo = store.undo()
  // The page may have made edits of its own since, so only the state tells whose turn it is.
  const run = runs.at(-1)
  if (run?.shows(before) && !run.shows(store.state)) {
    runs.pop()
    for (let edit = 1; edit < run.edits; edit++) store.undo()
  }
  toast(didUndo ? 'Undone' : 'Nothing to undo')
}
