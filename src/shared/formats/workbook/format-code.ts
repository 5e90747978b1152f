/** A piece of a format's code: a sign such as `0`, `%` or `yyyy`, or else text that is shown as it is. */
export interface Token {
  /** In lower case. Empty for text. */
  sign: string
  text: string
}

/** What stands between two semicolons. */
export interface CodeSection {
  tokens: Token[]
  /** The number or name of the locale in a tag such as `[$€-407]`, in lower case. */
  locale?: string
  condition?: (value: number) => boolean
}

/** Excel's own limit. It bounds the work for each cell. */
const MAX_CODE_LENGTH = 255
const PIECE = /"[^"]*"?|[\\_*].|\[[^\]]*\]?|general|g\/\p{L}+|am\/pm|a\/p|e[+-]|\/[1-9]\d*|([a-z])\1*|./gisu
const SIGN = /^([0#?.,%@]|\/\d*|general|am\/pm|a\/p|e[+-]|[ymdhsegb]+|aaa+|\[(h+|m+|s+)\])$/i
const TAG = /^\[\$([^\]-]*)-?([^\]]*)/
const CONDITION = /^\[([<>=]+) *(-?[\d.]+)\]/

export function splitCode(code: string): [CodeSection, ...CodeSection[]] {
  let section: CodeSection = { tokens: [] }
  const sections: [CodeSection] = [section]
  for (const [piece] of code.slice(0, MAX_CODE_LENGTH).matchAll(PIECE)) {
    const [, symbol, locale] = TAG.exec(piece) ?? []
    const [, comparison, limit] = CONDITION.exec(piece) ?? []
    if (piece === ';') {
      section = { tokens: [] }
      sections.push(section)
    } else if (symbol) {
      section.tokens.push({ sign: '', text: symbol })
      section.locale = locale?.toLowerCase()
    } else if (comparison) section.condition = conditionOf(comparison, Number(limit))
    else if (SIGN.test(piece)) section.tokens.push({ sign: piece.toLowerCase(), text: piece })
    // "General", as East Asian versions of Excel write it.
    else if (/^g\//i.test(piece)) section.tokens.push({ sign: 'general', text: piece })
    // What is left of these is a colour, a locale or a filler.
    else if (!/^[[*]/.test(piece)) section.tokens.push({ sign: '', text: literalOf(piece) })
  }
  return sections
}

function literalOf(piece: string): string {
  if (piece.startsWith('_')) return ' '
  return piece.startsWith('\\') ? piece.slice(1) : piece.replaceAll('"', '')
}

function conditionOf(comparison: string, limit: number): (value: number) => boolean {
  return (value) => comparison.includes(value < limit ? '<' : value > limit ? '>' : '=')
}
