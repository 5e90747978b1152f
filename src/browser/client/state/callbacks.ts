// A record has two faces in an edit: the frozen one of `store.state`, and its draft. `===` can match only the one that a
// search's callback is given. Only the callback's text tells which it needs, and whether it is safe to give it both.

export interface Habits {
  text: string
  /** It assigns, or adds to a collection, so a second call would show. */
  acts: boolean
  /** It calls a function whose text we do not see. */
  calls: boolean
  /** It compares its item as a whole with another object. */
  compares: boolean
  /** It may change its item, or meet that item's draft. */
  needsDraft: boolean
}

const FUNCTION_HEAD = /^function\b[^(]*\(/
const HARMLESS =
  /[!=]==?|[<>]=|=>|\breturn\b|\.(includes|has|is|indexOf|some|every|startsWith|endsWith|toLowerCase|trim)\(/g
const ACTS = /=|\+\+|--|\b(delete|native)\b|\.(push|unshift|splice|pop|shift|add|set|assign)\(/
const CALLS = /`|[\w$)\].]\s*\(|\bnew\b/
const REACHES_ITEMS = /\[|\.(find\w*|filter|at)\(|\bfor\b/

export function habitsOf(callback: unknown): Habits {
  const text = String(callback)
  const rest = text.replace(FUNCTION_HEAD, '').replace(HARMLESS, ';')
  const item = /^(?:function\b[^(]*)?\(?\s*(\w+)/.exec(text)?.[1] ?? '$^'
  const whole = `\\b${item}\\b(?!\\s*[.[?])`
  const comparison = `[^.]${whole}\\s*[!=]==?(?!=?\\s*(null|undefined))|[!=]=\\s*${whole}|\\.(includes|has|is|indexOf)\\((\\w+,\\s*)?${whole}`
  const change = `\\b${item}(\\.\\w+)+\\s*([-+*/|&?]*=|\\+\\+|--|\\()|(delete |\\+\\+|--|assign\\()${item}\\b`
  const [acts, compares] = [ACTS.test(rest), new RegExp(comparison).test(text)]
  const needsDraft = acts && (!compares || REACHES_ITEMS.test(text) || new RegExp(change).test(rest))
  return { text, acts, calls: CALLS.test(rest), compares, needsDraft }
}
