// What style sheets cannot do in every browser: size a field by its text, and style by what is checked.

/** The text for which each textarea's height was measured. */
let measured = new WeakMap<Element, string>()

export function watchFit(): void {
  for (const type of ['input', 'change', 'toggle']) addEventListener(type, fitFields, true)
  addEventListener('resize', () => {
    measured = new WeakMap()
    fitFields()
  })
}

export function fitFields(): void {
  for (const field of document.querySelectorAll<HTMLInputElement>('input.number'))
    field.style.setProperty('--length', `${(field.value || field.placeholder).length}`)
  markChecked()
  // Last, since measuring lays the page out, and a change after that would do so again.
  document.querySelectorAll('textarea').forEach(grow)
}

function grow(field: HTMLTextAreaElement): void {
  if (measured.get(field) === field.value || field.offsetWidth === 0) return
  measured.set(field, field.value)
  const { style, scrollTop, offsetHeight } = field
  if (!style.height && field.scrollHeight <= field.clientHeight) return
  const { marginBottom } = style
  // The margin holds its place while it is measured, or the page would scroll.
  style.marginBottom = `${offsetHeight}px`
  style.height = ''
  style.height = `${field.scrollHeight + field.offsetHeight - field.clientHeight}px`
  style.marginBottom = marginBottom
  field.scrollTop = scrollTop
}

/** In place of `:has(:checked)`, which Firefox 115 lacks. */
function markChecked(): void {
  for (const input of document.querySelectorAll<HTMLInputElement>(
    'label > :is([type=radio], [type=checkbox])',
  ))
    input.parentElement?.toggleAttribute('data-checked', input.checked)
  for (const form of document.forms) {
    const chosen = [...form.querySelectorAll<HTMLInputElement>('[type=radio]:checked')]
    form.setAttribute('data-checked', chosen.map(({ name, value }) => `${name}=${value}`).join(' '))
  }
}
