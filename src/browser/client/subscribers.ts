import type { Json } from '../../shared/json.ts'

type Listener = (state: Json) => void

/** The page's listeners. One that throws is reported, and holds no other up. */
export class Subscribers {
  readonly #listeners = new Set<Listener>()
  readonly #state: () => Json
  #lastTold: unknown[] = []

  constructor(state: () => Json) {
    this.#state = state
  }

  add(listener: Listener): () => void {
    // Its own function, so that one listener may subscribe twice.
    const subscription: Listener = (state) => listener(state)
    this.#listeners.add(subscription)
    listener(this.#state())
    return () => void this.#listeners.delete(subscription)
  }

  /** Calls them, unless the state and all of `beside` are as they were last time. */
  tell(...beside: unknown[]): void {
    const news = [this.#state(), ...beside]
    if (news.every((part, at) => part === this.#lastTold[at])) return
    this.#lastTold = news
    for (const listener of [...this.#listeners]) {
      try {
        // An earlier listener may have ended this one, or made an edit.
        if (this.#listeners.has(listener)) listener(this.#state())
      } catch (error) {
        reportError(error)
      }
    }
  }
}
