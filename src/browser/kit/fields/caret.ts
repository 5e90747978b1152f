import { type Change, textChanges, wordChanges } from '../../../shared/sync/text.ts'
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
  const isAllSelected = before !== '' && start === 0 && end === before.length
  if (isAllSelected) return [0, after.length]
  const changes = changesBetween(before, after)
  function follow(place: number, isPushed: boolean): number {
    let shift = 0
    for (const [at, removed, inserted] of changes) {
      const comesFirst = at < place || (at === place && isPushed && !removed)
      if (!comesFirst) break
      if (at + removed.length > place) return at + shift + inserted.length
      shift += inserted.length - removed.length
    }
    return place + shift
  }
  return [follow(start, start < end), follow(end, false)]
}

/** By words first: in a short text, `textChanges` makes one change of two, with the caret perhaps between them. */
function changesBetween(before: string, after: string): Change[] {
  return wordChanges(before, after).flatMap(([offset, ...words]) =>
    textChanges(...words).map(([at, ...parts]): Change => [offset + at, ...parts]),
  )
}
