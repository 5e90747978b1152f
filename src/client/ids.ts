import type { Json } from '../sync/json.ts'

const LETTERS = 'abcdefghijklmnopqrstuvwxyz'
const LETTERS_AND_DIGITS = `${LETTERS}0123456789`

/** Works on plain HTTP too, where `crypto.randomUUID` does not exist. Never looks like a number. */
export function randomId(): string {
  const pick = (byte: number, at: number): string =>
    (at ? LETTERS_AND_DIGITS[byte % 36] : LETTERS[byte % 26]) as string
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), pick).join('')
}

let nextId = randomId

export function id(): string {
  return nextId()
}

/** While `work` runs, ids depend on `source` alone. So every device that migrates one state gets the same ids. */
export function withRepeatableIds<Result>(source: Json, version: number, work: () => Result): Result {
  let prefix: string | undefined
  let count = 0
  nextId = () => {
    prefix ??= `v${version}-${checksum(JSON.stringify(source))}`
    return `${prefix}-${++count}`
  }
  try {
    return work()
  } finally {
    nextId = randomId
  }
}

function checksum(text: string): string {
  let sum = 0
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 31) + text.charCodeAt(at)) >>> 0
  return sum.toString(36)
}
