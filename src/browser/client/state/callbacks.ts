// A record has two faces in an edit: the frozen one of `store.state`, and its draft. `===` can match only the one that a
// search's callback is given. Only the callback's text tells whether it is safe to give it both.

const FUNCTION_HEAD = /^function\b[^(]*\(/
const ONLY_READS =
  /[!=]==?|[<>]=|=>|\breturn\b|\.(includes|has|indexOf|startsWith|endsWith|toLowerCase|trim)\(/g
const MAY_ACT = /[=`]|\+\+|--|[\w$)\].]\s*\(|\b(delete|new|native)\b/

/** Whether calling it can change nothing, so that no one could tell a second call. */
export function onlyReads(callback: unknown): boolean {
  return !MAY_ACT.test(String(callback).replace(FUNCTION_HEAD, '').replace(ONLY_READS, ';'))
}

/** Whether it compares its item as a whole with another object. */
export function comparesItself(callback: unknown): boolean {
  const text = String(callback)
  const name = /^(?:function\b[^(]*)?\(?\s*(\w+)/.exec(text)?.[1]
  const whole = `\\b${name}\\b(?!\\s*[.[?])`
  const comparison = `[^.]${whole}\\s*[!=]==?(?!=?\\s*(null|undefined))|[!=]=\\s*${whole}|\\.(includes|has|indexOf)\\(${name}\\)`
  return name !== undefined && new RegExp(comparison).test(text)
}
