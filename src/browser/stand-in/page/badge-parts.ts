import { messageOf } from '../../../shared/fault.ts'
import { element } from '../../dom/element.ts'
import styles from './badge-parts.css'

export interface BadgeActions {
  reload(): void
  /** Returns what to tell the owner. */
  bringIn(pasted: string): string
  /** All that the page has, as `bringIn` takes it. Left out where the page has a server. */
  copy?(): string
}

const COPY_COMMAND = 'copy(JSON.stringify(localStorage))'

/** What the badge says and offers for a page that knows nothing of it. */
export class BadgeParts {
  readonly #pill = part({ slot: 'pill', hidden: true })
  readonly #offer: HTMLElement
  readonly #readOnly = element('span', { textContent: 'Changes are not kept', hidden: true })
  readonly #notes = element('button', { textContent: 'Ids changed', hidden: true })

  constructor({ reload, bringIn, copy }: BadgeActions) {
    this.#offer = element('button', { textContent: 'Show changes', hidden: true, onclick: reload })
    this.#pill.shadowRoot?.append(this.#readOnly, this.#notes, this.#offer)
    const panel = part({})
    panel.shadowRoot?.append(copy ? copyForm(copy) : pasteForm(bringIn))
    document.querySelector('synctool-badge')?.append(this.#pill, panel)
  }

  showOffer(isShown: boolean): void {
    this.#show(this.#offer, isShown)
  }

  showReadOnly(isShown: boolean): void {
    this.#show(this.#readOnly, isShown)
  }

  /** They stay until the owner has read them. */
  showNotes(notes: string[], onRead: () => void): void {
    this.#notes.onclick = () => {
      alert(notes.join('\n\n'))
      this.#show(this.#notes, false)
      onRead()
    }
    this.#show(this.#notes, notes.length > 0)
  }

  #show(one: HTMLElement, isShown: boolean): void {
    one.hidden = !isShown
    this.#pill.hidden = [this.#offer, this.#readOnly, this.#notes].every(({ hidden }) => hidden)
  }
}

/** In a shadow of its own, where the page's styles do not reach. */
export function part(properties: Partial<HTMLElement>): HTMLElement {
  const host = Object.assign(document.createElement('synctool-part'), properties)
  host.attachShadow({ mode: 'open' }).append(element('style', { textContent: styles }))
  // The page's shortcuts must not take what is typed here.
  for (const type of ['keydown', 'keyup', 'keypress', 'paste', 'click'])
    host.addEventListener(type, (event) => event.stopPropagation())
  return host
}

function form(title: string, ...parts: Node[]): HTMLElement {
  const details = element('details', {})
  details.append(element('summary', { textContent: title }), ...parts)
  return details
}

function pasteForm(bringIn: BadgeActions['bringIn']): HTMLElement {
  const steps = element('p', {})
  steps.append(
    'Open the page at its old address, run ',
    element('code', { textContent: COPY_COMMAND }),
    " in the browser's console, and paste here.",
  )
  const field = element('textarea', { ariaLabel: 'Old data' })
  const result = element('p', { role: 'status' })
  const onclick = (): void => {
    try {
      result.textContent = bringIn(field.value)
      field.value = ''
    } catch (error) {
      result.textContent = messageOf(error)
    }
  }
  return form(
    'Bring in old data',
    steps,
    field,
    element('button', { textContent: 'Bring in', onclick }),
    result,
  )
}

function copyForm(copy: () => string): HTMLElement {
  const steps = element('p', {
    textContent: 'Copy this, open the served page, and choose "Bring in old data" in its badge.',
  })
  const field = element('textarea', { ariaLabel: "This page's data", readOnly: true })
  const details = form("Copy this page's data", steps, field)
  details.addEventListener('toggle', () => {
    field.value = copy()
    field.select()
  })
  return details
}
