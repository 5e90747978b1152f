import { page } from '../page/app.ts'
import { touched } from './typing.ts'

export const isNumberField = (target: unknown): target is HTMLInputElement =>
  target instanceof HTMLInputElement &&
  target.matches('[inputmode=numeric], [inputmode=decimal], [type=number], .number')

/** So that typing replaces a number, and does not add digits to it. */
export function selectNumbersOnFocus(): void {
  let entered: EventTarget | null = null
  function select({ target: field }: Event): void {
    // Focus that is only handed back after a redraw keeps its caret.
    if (isNumberField(field) && !touched(field) && !page.isDrawing) field.select()
  }
  addEventListener('focusin', select)
  // WebKit places the caret at the press and again at the release, both after the focus has come.
  addEventListener('mousedown', ({ target }) => {
    entered = target === document.activeElement ? null : target
  })
  addEventListener('mouseup', (event) => {
    // The arrows of a type=number field need their release.
    if (event.target !== entered || !isNumberField(entered) || entered.type === 'number') return
    event.preventDefault()
    select(event)
  })
}
