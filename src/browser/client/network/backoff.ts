/** A pause that doubles with each failure in a row. */
export class Backoff {
  readonly #firstMs: number
  readonly #longestMs: number
  #lastMs = 0

  constructor(firstMs: number, longestMs: number) {
    this.#firstMs = firstMs
    this.#longestMs = longestMs
  }

  next(): number {
    this.#lastMs = this.#lastMs ? Math.min(this.#longestMs, 2 * this.#lastMs) : this.#firstMs
    return this.#lastMs
  }

  reset(): void {
    this.#lastMs = 0
  }
}
