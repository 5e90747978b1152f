import { type Field, isTextField } from './typing.ts'

/** Gives a field another text. The caret, or the selection, stays with the text around it. */
export function replaceText(field: Field, text: string): void {
  if (field !== document.activeElement || !isTextField(field) || field.selectionStart === null) {
    field.value = text
    return
  }
  const { selectionStart, selectionEnd, selectionDirection, scrollTop } = field
  const [start, end] = followSelection(field.value, text, selectionStart, selectionEnd ?? selectionStart)
  field.value = text
  field.setSelectionRange(start, end, selectionDirection ?? undefined)
  field.scrollTop = scrollTop
}

/** Where a selection in `before` is in `after`. Text that arrives right at a caret goes after it. */
export function followSelection(before: string, after: string, start: number, end: number): [number, number] {
  if (before && start === 0 && end === before.length) return [0, after.length]
  const changes = textChanges(before, after)
  function follow(place: number, isPushed: boolean): number {
    let shift = 0
    for (const { at, remove, insert } of changes) {
      if (at > place || (at === place && (remove > 0 || !isPushed))) break
      if (at + remove > place) return at + shift + insert.length
      shift += insert.length - remove
    }
    return place + shift
  }
  return [follow(start, start < end), follow(end, false)]
}

function textChanges(before: string, after: string): { at: number; remove: number; insert: string }[] {
  const most = Math.min(before.length, after.length)
  let [at, tail] = [0, 0]
  while (at < most && before[at] === after[at]) at++
  while (at + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  return [{ at, remove: before.length - at - tail, insert: after.slice(at, after.length - tail) }]
}
