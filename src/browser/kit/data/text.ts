/** Hebrew, Arabic and the other right-to-left scripts, with the Arabic digits, and the right-to-left mark. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u
const RIGHT_TO_LEFT_STRETCH = new RegExp(`${RIGHT_TO_LEFT.source}(.*${RIGHT_TO_LEFT.source})?`, 'u')

export const isolate = (text: string): string => (RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text)

export const withoutIsolates = (text: string): string => text.replace(/[\u2066-\u2069]/g, '')

/** For a finished sentence of ours, where a name is known only by its script. Leaves one that marks its own. */
export const isolateWithin = (sentence: string): string =>
  sentence.includes('\u2068') ? sentence : sentence.replace(RIGHT_TO_LEFT_STRETCH, isolate)

/** Digits of any script as 0 to 9. Unicode keeps each script's ten in a row, zero first. */
export function withPlainDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0) as number
    let zero = code
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--
    return `${(code - zero) % 10}`
  })
}

/** Letters that people type as others, and that Unicode does not take apart. */
const TYPED_AS: Record<string, string> = Object.fromEntries(
  "łl øo đd ðd ħh ŧt ıi əe ßss æae œoe þth ςσ ىي یي کك ةه ٱا ’' ‘' ʼ'"
    .split(' ')
    .map((pair) => [pair.charAt(0), pair.slice(1)]),
)
/** Accents, and the vowel signs that Hebrew and Arabic mostly leave out. Those of Indic scripts and Thai are spelling. */
const OPTIONAL_MARKS = /(?=\p{M})[\u0300-\u036f\u0591-\u06ed]|\u0640|\p{Cf}|\p{Variation_Selector}/gu
const KATAKANA_TO_HIRAGANA = 0x60

export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase()
  return (
    withPlainDigits(text.normalize('NFKD').toLowerCase())
      .replace(OPTIONAL_MARKS, '')
      .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_TO_HIRAGANA))
      .replace(/[^ -~]/g, (letter) => TYPED_AS[letter] ?? letter)
      // Puts Korean syllables and voiced kana together again.
      .normalize('NFC')
  )
}

export function matches(text: string, query: string): boolean {
  const folded = fold(text)
  return fold(query)
    .split(/\s+/)
    .every((word) => folded.includes(word))
}
