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
  // Safari places the caret after the focus has come, so the tap that enters a field selects once more.
  addEventListener('pointerdown', ({ target }) => {
    entered = target === document.activeElement ? null : target
  })
  addEventListener('click', (event) => event.target === entered && select(event))
}
