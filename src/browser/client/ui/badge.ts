import { html, nothing, render } from 'lit-html'
import { messageOf } from '../../../shared/fault.ts'
import { downloadState } from '../../dom/download.ts'
import { element } from '../../dom/element.ts'
import type { Server } from '../network/server.ts'
import { servedPage } from '../served-page-link.ts'
import styles from './badge.css'

export interface BadgeReport {
  status: synctool.Status
  /** Why syncing fails. */
  message: string | undefined
  /** Whether the page itself is the cause, by a migration that threw. */
  pageFails: boolean
  pending: number
  conflicts: number
  storageFails: boolean
}

export interface BadgeActions {
  state(): unknown
  retry(): void
}

const FLICKER_MS = 300

const LABELS: Record<synctool.Status, string> = {
  synced: 'Synced',
  syncing: 'Syncing',
  offline: 'Offline',
  'signed-out': 'Signed out',
  outdated: 'Reload to update',
  error: 'Server error',
}

/** Adds `<synctool-badge>` to the page, and returns the function that updates it. */
export function mountBadge(server: Server | undefined, actions: BadgeActions): (report: BadgeReport) => void {
  const host = document.createElement('synctool-badge')
  const root = host.attachShadow({ mode: 'open' })
  // These keep it out of the page's layout, also before it is drawn.
  root.append(element('style', { textContent: styles }))
  let latest: BadgeReport
  let shown: BadgeReport | undefined
  let showTimer = 0
  let isOpen = false
  let pairingError = ''

  function toggle(open = !isOpen): void {
    if (open === isOpen) return
    isOpen = open
    draw()
    root.querySelector('input')?.focus()
  }

  async function pair(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    try {
      await server?.pair(root.querySelector('input')?.value ?? '')
      pairingError = ''
      toggle(false)
      actions.retry()
    } catch (error) {
      pairingError = messageOf(error)
      draw()
    }
  }

  function panel(report: BadgeReport): unknown {
    const { status, message, conflicts } = report
    const needsCode = status === 'signed-out' && !server?.isOwnOrigin
    return html`<div part="panel">
      <p>${status === 'outdated' ? 'A newer version of this page has changed the data.' : message} ${whereEditsAre(report)}</p>
      <slot></slot>
      ${when(
        needsCode,
        html`<form @submit=${pair}>
        <label>Pairing code <input required autocomplete="off"></label>
        <p role="alert">${pairingError}</p>
        <button>Pair</button>
      </form>`,
      )}
      ${when(status === 'outdated', html`<button @click=${() => servedPage.reload()}>Reload</button>`)}
      ${when(server && (status === 'offline' || status === 'error'), html`<button @click=${actions.retry}>Try now</button>`)}
      ${when(server, html`<a href="${server?.url}_sync/">${conflicts ? 'Review conflicts' : 'History and devices'}</a>`)}
      ${servedPage.panel}
      <button @click=${() => downloadState(actions.state(), document.title)}>Export this device's data</button>
    </div>`
  }

  function draw(): void {
    clearTimeout(showTimer)
    showTimer = 0
    shown = latest
    const { status, conflicts, storageFails } = latest
    const signIn = server?.isOwnOrigin
      ? html`<a href="${server.url}_sync/pair">Sign in</a>`
      : html`<button @click=${() => toggle(true)}>Sign in</button>`
    host.toggleAttribute('conflicts', conflicts > 0)
    // Every edit passes through "syncing", which is not worth reading aloud.
    const quiet = (status === 'synced' || status === 'syncing') && !conflicts && !storageFails
    render(
      html`<div part="pill" class="${status} ${conflicts ? 'conflicts' : ''}" role="status" aria-live=${quiet ? 'off' : 'polite'}>
        <button aria-expanded=${isOpen} @click=${() => toggle()}>${labelOf(latest, server !== undefined)}</button>
        ${when(status === 'signed-out', signIn)}
        <slot name="pill"></slot>
        ${servedPage.pill}
      </div>
      ${isOpen ? panel(latest) : nothing}`,
      root,
    )
  }

  addEventListener('click', (event) => event.target !== host && toggle(false))
  addEventListener('keydown', (event) => event.key === 'Escape' && toggle(false))
  return (next) => {
    const isSame = JSON.stringify(next) === JSON.stringify(shown)
    // No style of ours goes by this attribute: each edit would then cost a frame.
    host.setAttribute('status', next.status)
    latest = next
    // Mostly the server answers at once, and neither opening nor an edit should make the badge flicker.
    if (next.status === 'syncing' && (!shown || shown.status === 'synced'))
      showTimer ||= setTimeout(draw, FLICKER_MS)
    else if (!isSame) draw()
    // A page that renders into its body may have removed it, and a script in the head runs before there is one.
    if (!host.isConnected) (document.body ?? document.documentElement).append(host)
  }
}

function labelOf(
  { status, pending, conflicts, storageFails, pageFails }: BadgeReport,
  hasServer: boolean,
): string {
  const standing = hasServer ? LABELS[status] : 'On this device only'
  const parts = [pageFails ? 'Page error' : standing]
  if (hasServer && pending) parts.push(`${pending} unsent`)
  if (conflicts) parts.push(`${conflicts} ${conflicts > 1 ? 'conflicts' : 'conflict'}`)
  if (storageFails) parts.push('storage full or blocked')
  return parts.join(' · ')
}

function whereEditsAre({ status, pending, storageFails }: BadgeReport): string {
  if (storageFails)
    return "This browser's storage is full or blocked. Keep this tab open until its edits are sent."
  if (pending || status !== 'synced') return 'Your edits are kept on this device until the server has them.'
  return 'All edits are on the server.'
}

function when(condition: unknown, view: unknown): unknown {
  return condition ? view : nothing
}
