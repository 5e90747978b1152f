import { freeze, produce } from 'immer'
import { edit } from '../../../src/browser/client/state/draft.ts'
import { freeze as freezeState } from '../../../src/shared/json.ts'
import { digestOf, makeRecords } from '../support/workload.js'

// Both results are frozen, as the store's state is.
const DRAFTS = {
  synctool: { prepare: freezeState, apply: (state, recipe) => freezeState(edit(state, recipe)) },
  immer: { prepare: (state) => freeze(state, true), apply: produce },
}

/** The mean time of an edit that finds its record by id. One alone is shorter than the page's clock can show. */
window.timeEdits = ({ name, size, edits }) => {
  const { prepare, apply } = DRAFTS[name]
  const expected = makeRecords(size)
  const first = prepare({ records: makeRecords(size) })
  // Evenly spread, so that a search passes half of the list on average.
  const targets = Array.from(
    { length: edits },
    (_, nth) => expected[Math.floor(((nth + 0.5) * size) / edits)],
  )
  const digestBefore = digestOf(expected)

  let state = first
  const started = performance.now()
  for (const { id } of targets) {
    state = apply(state, (draft) => {
      const record = draft.records.find((one) => one.id === id)
      record.done = !record.done
    })
  }
  const ms = (performance.now() - started) / edits

  for (const record of targets) record.done = !record.done
  if (digestOf(state.records) !== digestOf(expected) || digestOf(first.records) !== digestBefore)
    throw new Error(`The draft of ${name} gave a wrong result.`)
  return ms
}
