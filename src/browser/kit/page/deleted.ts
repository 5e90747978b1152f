// A record that another device deletes stays on the page for as long as it is being edited here.
import { fill, filled, findGap } from '../data/gaps.ts'
import { isTextField, unsavedFields } from '../fields/typing.ts'
import { actingElement, page } from './app.ts'
import { toast } from './toast.ts'

interface Kept {
  /** The last state that had the record. */
  earlier: unknown
  ids: string[]
}

const MESSAGE = 'Deleted on another device. Changing it brings it back.'
/** By the record's element, which has `data-record`. */
const kept = new Map<Element, Kept>()

export const isKeepingDeleted = (): boolean => kept.size > 0

/** The state to draw. */
export function withDeleted(state: unknown): unknown {
  const inUse = [document.activeElement, ...unsavedFields()]
  if (state !== page.stored && !actingElement()) {
    for (const element of inUse.filter(isTextField).map((field) => field.closest('[data-record]')))
      if (element && !kept.has(element)) kept.set(element, { earlier: page.shown, ids: idsAround(element) })
  }
  let shown = state
  for (const [element, { earlier, ids }] of kept) {
    if (!inUse.some((used) => element.contains(used)) || !findGap(state, earlier, ids)) release(element)
    else {
      // Another kept record may have brought this one along.
      const gap = findGap(shown, earlier, ids)
      if (gap) shown = filled(shown, gap)
    }
  }
  return shown
}

export function markDeleted(): void {
  for (const element of kept.keys()) {
    if (!element.hasAttribute('data-deleted')) toast(MESSAGE)
    element.toggleAttribute('data-deleted', true)
  }
}

/** The change that brings back the deleted record which is being acted on, if there is one. */
export function revivalIn(state: unknown): ((draft: unknown) => void) | undefined {
  const acting = actingElement()
  for (const [element, { earlier, ids }] of kept) {
    const gap = findGap(state, earlier, ids)
    if (!gap || !acting || !(element.contains(acting) || acting.contains(element))) continue
    return (draft) => {
      fill(draft, gap)
      release(element)
    }
  }
  return undefined
}

function release(element: Element): void {
  kept.delete(element)
  element.removeAttribute('data-deleted')
}

/** The ids of an element's record and of those around it, outermost first. */
function idsAround(element: Element | null | undefined): string[] {
  const record = element?.closest<HTMLElement>('[data-record]')
  return record ? [...idsAround(record.parentElement), record.dataset.record as string] : []
}
