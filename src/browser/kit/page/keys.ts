/** The code that browsers give a key which an input method took. */
const TAKEN_BY_INPUT_METHOD = 229

/** By its letter on a Latin layout, where Z may be anywhere. By its place on one that has no Z. */
export function isUndoKey({ key, code, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): boolean {
  if (!(ctrlKey || metaKey) || shiftKey || altKey) return false
  return /^[ -~]$|^\p{Script=Latin}$/u.test(key) ? key.toLowerCase() === 'z' : code === 'KeyZ'
}

/** Such as the Enter that picks a candidate. Safari sends that one after the composition has ended. */
export const belongsToInputMethod = ({ isComposing, keyCode }: KeyboardEvent): boolean =>
  isComposing || keyCode === TAKEN_BY_INPUT_METHOD
