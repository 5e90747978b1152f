const PLAIN_LETTERS: Record<string, string> = {
  ł: 'l',
  ø: 'o',
  æ: 'ae',
  ß: 'ss',
  đ: 'd',
  ı: 'i',
  ð: 'd',
  þ: 'th',
}
// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes are what is looked for
const TERMINAL_COLOURS = /\u001b\[[\d;]{0,20}m/g

/** One line: no control characters, single spaces, and accents joined to their letters. */
export function tidy(text: string): string {
  if (!/[^ -~]| {2}/.test(text)) return text.trim()
  return text
    .replace(TERMINAL_COLOURS, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize('NFC')
}

/** Like `tidy`, but lines stay lines. */
export function tidyLines(text: string): string {
  return text
    .split('\n')
    .map(tidy)
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim()
}

/** Where the line after the one at `at` begins, or else where the text ends. */
export function nextLineStart(text: string, at: number): number {
  const lineBreak = text.indexOf('\n', at)
  return lineBreak < 0 ? text.length : lineBreak + 1
}

/** For comparing names and notes. Ids are made from it, so a change here would import files twice. */
export function caseless(text: string): string {
  return tidy(text).toLowerCase()
}

/** For comparing headers and keywords: "Betrag (€)" and "BETRAG" are both "betrag". */
export function wordsOf(text: string): string {
  return text
    .replace(/(\p{Ll})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[łøæßđıðþ]/g, (letter) => PLAIN_LETTERS[letter] as string)
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
}

/** `wordsOf` without the spaces, so that "set_type" and "SetType" are alike. */
export function keyword(text: string): string {
  return /^[a-z\d]*$/.test(text) ? text : wordsOf(text).replaceAll(' ', '')
}

/** Yes, as a spreadsheet in one of the main languages writes it back. */
export function isYes(text: string): boolean {
  return /^(true|yes|y|x|1|wahr|vrai|verdadero|vero|waar|verdadeiro|prawda|sant|sand)$/.test(keyword(text))
}

/** Remembers what `compute` gave for each text. Files repeat their dates and keywords thousands of times. */
export function cached<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>()
  return (text) => {
    if (!results.has(text)) results.set(text, compute(text))
    return results.get(text) as Result
  }
}

export const TOTAL_WORDS =
  '(sub)?totals?|sum|average|avg|mean|\\S*summe|gesamt\\S*|insgesamt|durchschnitt|mittelwert|totale|totaal|somme|moyenne|suma|summa|razem|celkem|итого|всего|合計|合计|总计'
const TOTAL_LABEL = new RegExp(`^((grand|sub) )?(${TOTAL_WORDS})$`)

export const isTotalLabel = (text: string): boolean => text.length < 40 && TOTAL_LABEL.test(wordsOf(text))

/** Tests `wordsOf` a text for one of a list of words or phrases. A `*` stands for the rest of a word. */
export function anyOf(words: string): RegExp {
  const choices = words
    .trim()
    .split(/\s*,\s*/)
    .map((word) => wordsOf(word.replaceAll('*', '0')).replaceAll('0', '\\S*'))
  return new RegExp(`(?:^| )(?:${choices.join('|')})(?: |$)`)
}
