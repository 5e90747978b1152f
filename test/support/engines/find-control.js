/**
 * Runs in the page, so it uses nothing from outside itself. Finds the control with this role whose name matches
 * the pattern, and returns the point at which a finger would hit it, or else why there is none.
 */
export function findControl(role, pattern) {
  const selectors = {
    button: 'button:not([role]), summary',
    link: 'a[href]',
    checkbox: '[type=checkbox]',
    radio: '[type=radio]',
    textbox: 'textarea, input:not([type=checkbox], [type=radio], [type=file])',
  }
  // biome-ignore lint/performance/useDomNodeTextContent: hidden text is no part of a name.
  const textOf = (element) => element?.innerText
  const namesOf = (control) =>
    [
      control.getAttribute('aria-label'),
      textOf(document.getElementById(control.getAttribute('aria-labelledby'))),
      ...[...(control.labels ?? [])].map(textOf),
      control.placeholder,
      textOf(control),
    ].flatMap((name) => name?.replace(/\s+/g, ' ').trim() || [])

  const dialog = [...document.querySelectorAll('dialog[open]')].at(-1)
  const scopes = dialog
    ? [dialog]
    : [document, document.querySelector('synctool-badge')?.shadowRoot ?? []].flat()
  const candidates = scopes
    .flatMap((scope) => [...scope.querySelectorAll(`[role=${role}], ${selectors[role] ?? role}`)])
    .filter((control) => control.getClientRects().length && !control.disabled)
  const control = candidates.find((candidate) =>
    namesOf(candidate).some((name) => RegExp(pattern).test(name)),
  )
  if (!control) return `not among ${JSON.stringify(candidates.map((candidate) => namesOf(candidate)[0]))}`

  const isMoving = ({ playState, effect }) =>
    playState === 'running' && effect.target.contains(control) && effect.getTiming().iterations !== Infinity
  if (document.getAnimations().some(isMoving)) return 'still moving'
  // A styled checkbox hides behind its label.
  const target = (/checkbox|radio/.test(role) && control.labels?.[0]) || control
  target.scrollIntoView({ block: 'center', behavior: 'instant' })
  const box = target.getClientRects()[0]
  const point = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)]
  const hit = target.getRootNode().elementFromPoint(...point)
  return target.contains(hit) || control.contains(hit) ? point : `covered by ${hit?.outerHTML.slice(0, 100)}`
}
