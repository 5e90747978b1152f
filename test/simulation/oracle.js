import assert from 'node:assert/strict'
import { merge } from '../../src/shared/sync/merge.ts'
import { valueAt } from '../../src/shared/sync/operations.ts'
import { tagsIn } from './edits.js'

const minus = (tags, others) => [...tags].filter((tag) => !others.has(tag))
const countIn = (state, tag) => JSON.stringify(state).split(tag).length - 1
const addAll = (set, tags) => {
  for (const tag of tags) set.add(tag)
}

/**
 * Holds a history to the promise, by the tags that its edits wrote and removed.
 * - A written tag is in the state or in a conflict, unless an edit that had seen it took it away.
 * - A removed tag is not in the state, unless someone put it back, or a conflict held the version without it.
 */
export class Oracle {
  #written = new Set()
  #replaced = new Set()
  #removed = new Set()
  #mayStay = new Set()
  #copiesRemoved = new Map()
  #checksRemovals = true
  #conflictsRead = new WeakSet()

  /** An edit, by what its author saw before and after. Returns the tags that it added and removed. */
  edited(before, after) {
    const [had, has] = [tagsIn(before), tagsIn(after)]
    const change = { added: minus(has, had), removed: minus(had, has) }
    this.#note(change)
    this.#noteRemovedCopies(before, after)
    return change
  }

  /** An undo may displace what its edit had not seen. That must leave a conflict, so it is not excused. */
  undone(edit, before, after) {
    const [had, has] = [tagsIn(before), tagsIn(after)]
    addAll(this.#replaced, edit.added)
    addAll(this.#mayStay, edit.removed)
    this.#note({ added: minus(has, had), removed: minus(had, has).filter((tag) => edit.added.includes(tag)) })
  }

  /** Restoring brings back what the conflict's edit wrote, and touches nothing outside the conflict's place. */
  restored({ path, value, without }, choice, before, after) {
    const unedited = tagsIn(without && merge(structuredClone(value), without).state)
    assert.deepEqual(minus(minus(tagsIn(value), unedited), tagsIn(after)), [], 'a conflict was not restored')
    const { removed } = this.edited(before, after)
    assert.deepEqual(minus(removed, tagsIn(valueAt(before, path))), [], 'restoring changed something else')
    // Keeping both sides doubles what their lines share, and a later edit removes one of the two.
    addAll(
      this.#mayStay,
      [...tagsIn(before)].filter((tag) => countIn(after, tag) > countIn(before, tag)),
    )
    // Keeping both may put a word there twice.
    if (choice === 'both') this.copied([value, valueAt(before, path)])
    // The owner has seen the conflict, and closed it.
    this.excuse(tagsIn(value))
  }

  /** A copy of a value is a new addition, whatever becomes of the original. */
  copied(value) {
    addAll(this.#mayStay, tagsIn(value))
  }

  /** For tags that nothing could have saved, such as those that only a lost folder held. */
  excuse(tags) {
    addAll(this.#replaced, tags)
  }

  /** Without its history, a server cannot tell what a device has deleted from what it never had. */
  excuseRevivals() {
    this.#checksRemovals = false
  }

  /** Reads the conflicts that are new. A tag that stood against one is a removal that the owner can restore. */
  observe({ state, conflicts }) {
    for (const conflict of conflicts) {
      if (this.#conflictsRead.has(conflict)) continue
      this.#conflictsRead.add(conflict)
      const { kind, path, value, without, row } = conflict
      if (kind === 'unapplied') addAll(this.#mayStay, tagsIn(value))
      else {
        const stood = without
          ? merge(structuredClone(value), without).state
          : row
            ? row.stood
            : valueAt(state, path)
        addAll(this.#mayStay, minus(tagsIn(stood), tagsIn(value)))
      }
    }
  }

  verify({ state, conflicts }) {
    const found = tagsIn([state, conflicts.map(({ value }) => value)])
    assert.deepEqual(minus(minus(this.#written, found), this.#replaced), [], 'edits were lost')
    const stayed = [...tagsIn(state)].filter((tag) => this.#removed.has(tag))
    if (this.#checksRemovals) assert.deepEqual(minus(stayed, this.#mayStay), [], 'removals were lost')
    return {
      edits: this.#written.size,
      kept: found.size,
    }
  }

  /** Two edits may each remove one copy of a tag that stands twice. Together they have taken it away. */
  #noteRemovedCopies(before, after) {
    const tags = JSON.stringify(before).match(/#\d+#/g) ?? []
    for (const tag of new Set(tags.filter((one, at) => tags.indexOf(one) < at))) {
      const seen = countIn(before, tag)
      const removed = (this.#copiesRemoved.get(tag) ?? 0) + Math.max(0, seen - countIn(after, tag))
      this.#copiesRemoved.set(tag, removed)
      if (removed >= seen) this.#replaced.add(tag)
    }
  }

  #note({ added, removed }) {
    addAll(
      this.#mayStay,
      added.filter((tag) => this.#written.has(tag)),
    )
    addAll(this.#written, added)
    addAll(this.#replaced, removed)
    addAll(this.#removed, removed)
  }
}
