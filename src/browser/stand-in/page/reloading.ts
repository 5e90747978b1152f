import type { Json } from '../../../shared/json.ts'
import { inSession } from '../../dom/remembered.ts'
import { TypedText } from '../../served-page/typed-text.ts'

const IDLE_MS = 3000
const QUIET_MS = 1000
const LOOK_MS = 250
const SCROLL_TRIES_MS = [0, 100, 400]

export interface ReloadEvents {
  touched(): void
  /** The page is about to go, and its owner has done nothing in it. */
  leavingUntouched(): void
  /** Called with whether a reload is due, and has to wait. */
  waiting(isWaiting: boolean): void
}

/** Reloads a page that shows old data, as soon as that costs its owner nothing. */
export class Reloading {
  /** Whether this page was loaded by such a reload. */
  readonly wasAutomatic: boolean
  /** Pages click their own buttons, so only a trusted event counts. */
  isTouched = false
  readonly #key = `synctool-scroll:${location.pathname}`
  readonly #typed: TypedText
  readonly #events: ReloadEvents
  readonly #changes = new MutationObserver(() => {
    this.#changedAt = performance.now()
  })
  #touchedAt = 0
  #changedAt = 0
  #timer = 0

  constructor(state: () => Json, events: ReloadEvents) {
    this.#typed = new TypedText(state)
    this.#events = events
    const left = inSession((storage) => storage.getItem(this.#key))
    inSession((storage) => storage.removeItem(this.#key))
    this.wasAutomatic = Boolean(left)
    if (left) addEventListener('load', () => this.#scrollBack(JSON.parse(left)))
    for (const type of ['pointerdown', 'click', 'keydown', 'input', 'wheel', 'touchmove', 'drag', 'drop'])
      addEventListener(type, (event) => event.isTrusted && this.#notice(event), {
        capture: true,
        passive: true,
      })
  }

  setDue(isDue: boolean): void {
    if (isDue === (this.#timer !== 0)) return
    clearInterval(this.#timer)
    this.#timer = 0
    this.#changes.disconnect()
    if (isDue) {
      this.#changedAt = performance.now()
      this.#changes.observe(document.body ?? document, {
        subtree: true,
        childList: true,
        characterData: true,
      })
      this.#timer = setInterval(() => this.#look(), LOOK_MS)
      this.#look()
    } else this.#events.waiting(false)
  }

  /** For the owner's own asking. */
  reloadNow(): void {
    if (!this.#typed.isUnsaved() || confirm('Some text on this page is not saved yet. Reload and lose it?'))
      this.#reload()
  }

  #notice(event: Event): void {
    if (event.type === 'input') this.#typed.notice(event)
    this.#touchedAt = performance.now()
    if (this.isTouched) return
    this.isTouched = true
    this.#events.touched()
  }

  #look(): void {
    const now = performance.now()
    const isAtRest =
      (document.hidden || now - this.#touchedAt > IDLE_MS) &&
      now - this.#changedAt > QUIET_MS &&
      !document.querySelector('dialog[open]') &&
      !this.#typed.isUnsaved()
    // The page's own way to say that it holds something, and the store's when storage is full.
    const mayLeave = (): boolean => dispatchEvent(new Event('beforeunload', { cancelable: true }))
    if (!this.isTouched) this.#events.leavingUntouched()
    if (!this.isTouched || (isAtRest && mayLeave())) this.#reload()
    else this.#events.waiting(true)
  }

  #reload(): void {
    clearInterval(this.#timer)
    inSession((storage) => storage.setItem(this.#key, JSON.stringify([scrollX, scrollY])))
    location.reload()
  }

  /** A page may draw its list a little after it has loaded. */
  #scrollBack([left, top]: number[]): void {
    for (const delay of SCROLL_TRIES_MS)
      setTimeout(() => this.isTouched || scrollTo({ left, top, behavior: 'instant' }), delay)
  }
}
