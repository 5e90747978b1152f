import { openedAt } from './page.ts'

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLElement

const MARK = 'data-unsaved'
const HOLDS_NO_TEXT = ['button', 'checkbox', 'color', 'hidden', 'radio', 'range', 'reset', 'submit']

/** Knows whether a reload would lose something that was typed. In doubt it says so. */
export class TypedText {
  readonly #state: () => unknown
  /** For each field, its last typed text and the state just before that. */
  readonly #fields = new Map<Field, { text: string; before: unknown }>()

  constructor(state: () => unknown) {
    this.#state = state
    // The kit knows that "12,50" is saved when the state has 1250, and says so by taking its mark away.
    new MutationObserver((changes) => {
      for (const field of changes.map(({ target }) => target as Field)) {
        const isSaved = !field.hasAttribute(MARK) && this.#fields.get(field)?.before !== state()
        if (isSaved) this.#fields.delete(field)
      }
    }).observe(document, { subtree: true, attributeFilter: [MARK] })
  }

  /** To be called before the page's own listeners, which may save the text. */
  notice(event: Event): void {
    const field = event.composedPath()[0] ?? event.target
    for (const known of this.#fields.keys()) if (!known.isConnected) this.#fields.delete(known)
    if (field instanceof HTMLElement) this.#fields.set(field, { text: textOf(field), before: this.#state() })
  }

  isUnsaved(): boolean {
    const marked = [...document.querySelectorAll<Field>(`[${MARK}]`)].filter(isInUse)
    if (marked.some((field) => textOf(field) || !field.matches('input, textarea'))) return true
    // A page that took its query away has used it, as for text from the share sheet. A reload would not bring it back.
    const wasGivenText = new URL(openedAt).search !== '' && location.search === ''
    const given = wasGivenText ? document.querySelectorAll<Field>('input, textarea') : []
    return [...this.#fields.keys(), ...given].some((field) => this.#holdsUnsaved(field))
  }

  #holdsUnsaved(field: Field): boolean {
    const text = textOf(field)
    if (!text || !isInUse(field)) return false
    const typed = this.#fields.get(field)
    const now = timesIn(this.#state(), text)
    // The page has put something else there since.
    if (typed?.text !== text) return !now && !(typed && text === (field as HTMLInputElement).defaultValue)
    // The same words in another record do not make these saved.
    return now <= timesIn(typed.before, text)
  }
}

function isInUse(field: Field): boolean {
  return field.isConnected && !field.closest('dialog:not([open])')
}

function textOf(field: Field): string {
  if (field instanceof HTMLInputElement && HOLDS_NO_TEXT.includes(field.type)) return ''
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) {
    // A number or a date that is half typed has no value.
    return field.validity.badInput ? '\0' : field.value.trim()
  }
  return field.isContentEditable ? (field.textContent ?? '').trim() : ''
}

function timesIn(value: unknown, text: string): number {
  if (typeof value !== 'object') return Number(value !== undefined && String(value).trim() === text)
  return Object.values(value ?? {}).reduce((sum: number, part) => sum + timesIn(part, text), 0)
}
