import { html } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import type { ReachChoice, ServerStatus } from '../../../shared/api/owner.ts'

/** Asks whose a new device is. No answer is preset, so that nobody gives all tools away unawares. */
export function reachQuestion(tools: ServerStatus['tools']): unknown {
  // Among several, this page lies at `<name>/_sync/`.
  const isThisTool = (name: string): boolean =>
    tools.length === 1 || name === decodeURIComponent(location.pathname.split('/').at(-3) ?? '')
  const whose = (value: string, label: string, about: string): unknown =>
    html`<label class="tick"><input type="radio" name="whose" value=${value} required><span>${label}<small>${about}</small></span></label>`
  const box = (label: string, name: string, value = '', isTicked = false): unknown =>
    html`<label class="tick"><input type="checkbox" name=${name} value=${value} ?checked=${isTicked}><span>${label}</span></label>`
  return html`<fieldset class="whose">
    <legend>Who is the new device for?</legend>
    ${whose('owner', 'Me', 'It may change every tool, and add and revoke devices.')}
    ${whose('guest', 'Someone else', 'It gets only the tools that you tick.')}
    <div class="limits">
      ${repeat(
        tools,
        ({ name }) => name,
        ({ name, title }) =>
          box(
            title.toLowerCase() === name.toLowerCase() ? title : `${title} (${name})`,
            'tool',
            name,
            isThisTool(name),
          ),
      )}
      ${box('Read-only', 'readOnly')}
    </div>
  </fieldset>`
}

/** The answer in the form. Where it is incomplete, the browser says what is missing and this gives nothing. */
export function choiceIn(form: HTMLFormElement): ReachChoice | undefined {
  if (form.querySelector<HTMLInputElement>('[name=whose]')?.reportValidity() === false) return undefined
  const fields = new FormData(form)
  if (fields.get('whose') !== 'guest') return { tools: [], readOnly: false }
  const tools = fields.getAll('tool').map(String)
  if (tools.length) return { tools, readOnly: fields.has('readOnly') }
  // To the server, no tools means all.
  const first = form.querySelector('[name=tool]') as HTMLInputElement
  first.setCustomValidity('Tick at least one tool.')
  first.reportValidity()
  form.addEventListener('change', () => first.setCustomValidity(''), { once: true })
  return undefined
}
