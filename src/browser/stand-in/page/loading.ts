import { inSession } from '../../dom/remembered.ts'
import type { PageItems } from '../page-items.ts'

/** A page has finished loading once it has written nothing for this long after `load`. */
const PAUSE_MS = 250
const LONGEST_MS = 2000

const kindOf = (key: string): string => key.replace(/\d+/g, '')

/**
 * Decides when the writes that a page makes as it loads become edits. Two devices that each wrote at every load would
 * reload each other for ever. So after an automatic reload, what the last load wrote too waits for the owner's touch.
 */
export class Loading {
  readonly #items: PageItems
  readonly #memoryKey = `synctool-loading:${location.pathname}`
  readonly #written = new Set<string>()
  #waiting: string[]
  #loadedAt: number | undefined
  #pause = 0
  #isLeaving = false

  constructor(items: PageItems, wasAutomatic: boolean) {
    this.#items = items
    this.#waiting = JSON.parse(
      (wasAutomatic && inSession((storage) => storage.getItem(this.#memoryKey))) || '[]',
    )
    addEventListener('load', () => {
      this.#loadedAt = performance.now()
      this.#endSoon()
    })
    addEventListener('pagehide', () => this.end())
  }

  noticeWrite(key: string): void {
    if (!this.#items.isLoading) return
    this.#written.add(kindOf(key))
    this.#endSoon()
  }

  noticeTouch(): void {
    this.#waiting = []
    this.#isLeaving = false
    this.end()
  }

  /** What a page saves as it goes, with nothing done in it, would reload the other device in turn. */
  leaveUntouched(): void {
    this.end()
    this.#items.isLoading = true
    this.#isLeaving = true
  }

  end(): void {
    clearTimeout(this.#pause)
    if (this.#isLeaving) return
    if (this.#items.isLoading)
      inSession((storage) => storage.setItem(this.#memoryKey, JSON.stringify([...this.#written])))
    this.#items.isLoading = false
    this.#items.flush((key) => !this.#waiting.includes(kindOf(key)))
  }

  #endSoon(): void {
    if (this.#loadedAt === undefined || performance.now() - this.#loadedAt > LONGEST_MS) return
    clearTimeout(this.#pause)
    this.#pause = setTimeout(() => this.end(), PAUSE_MS)
  }
}
