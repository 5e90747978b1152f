import { type Decoded, decodeText } from './text/decode.ts'
import { type Layout, layoutsOf } from './text/table.ts'
import { isZip, type Member, readZip } from './text/zip.ts'

const HEAD_LENGTH = 8192

/** A file, with each way of looking at it worked out once, and only if a format asks. */
export class Source {
  /** The files inside, if it is a ZIP. Its own text is then empty. */
  readonly members: Member[] | undefined
  readonly text: string
  /** The start of the text. */
  readonly head: string
  readonly guessedEncoding: Decoded['guessed']
  #layouts: Layout[] | undefined

  constructor(bytes: Uint8Array) {
    this.members = isZip(bytes) ? readZip(bytes) : undefined
    const { text, guessed } = this.members ? { text: '', guessed: undefined } : decodeText(bytes)
    this.text = text
    this.head = text.slice(0, HEAD_LENGTH)
    this.guessedEncoding = guessed
  }

  /** The first rows under each separator that makes a table of the text, the likeliest first. */
  get layouts(): Layout[] {
    this.#layouts ??= layoutsOf(this.text)
    return this.#layouts
  }
}
