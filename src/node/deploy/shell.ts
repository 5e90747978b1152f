const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu

/** Quotes one word of a command that the owner will paste into a shell. */
export function shellWord(text: string): string {
  if (/^[\w@%+:,./-]+$/.test(text)) return text
  if (text.search(UNPRINTABLE) === -1) return singleQuoted(text)
  // A terminal would obey these characters, so they are spelled out as bytes.
  const spell = (character: string) => Buffer.from(character).toString('hex').replace(/../g, '\\x$&')
  return `$'${text.replace(/['\\]/g, '\\$&').replace(UNPRINTABLE, spell)}'`
}

export function shellCommand(...words: string[]): string {
  return words.map(shellWord).join(' ')
}

/** For any shell, and a script that no terminal shows. */
export const singleQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`
