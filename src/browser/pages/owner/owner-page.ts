import { html, render } from 'lit-html'
import type { ServerStatus } from '../../../shared/api/owner.ts'
import { conflictsSection } from './conflicts.ts'
import { devicesSection } from './devices.ts'
import { dialogView } from './dialogs.ts'
import { Model } from './model.ts'
import { backupProblem, backupSection, dataSection, historySection } from './sections.ts'

const REFRESH_MS = 2000

const model = new Model(() => {
  document.documentElement.toggleAttribute('data-read-only', model.status?.readOnly === true)
  render(view(), document.querySelector('main') as HTMLElement)
  // Closing it, rather than removing it, hands the focus back to what opened it.
  const dialog = document.querySelector('dialog') as HTMLDialogElement
  if (!model.dialog) dialog.close()
  else if (!dialog.open) dialog.showModal()
})

function view(): unknown {
  const { status, problem } = model
  const problems = [
    problem,
    status?.failure,
    backupProblem(status?.backup),
    ...(status?.notices ?? []),
  ].filter(Boolean)
  return html`<header>
      <a href="../">← ${status?.title ?? 'Back'}</a>
      <h1>Sync</h1>
      ${status && !problem && !status.failure ? statusLine(status) : ''}
      ${status?.readOnly ? html`<p class="muted">This device is read-only.</p>` : ''}
    </header>
    ${problems.map((text) => html`<p class="problem" role="alert">${text}</p>`)}
    ${status && [conflictsSection(model), devicesSection(model, status), backupSection(status), dataSection(model, status), historySection(model)]}
    ${dialogView(model)}
    <div role="status">${toastView()}</div>`
}

function statusLine({ rev, connected }: ServerStatus): unknown {
  return html`<p class="muted healthy">Healthy · revision ${rev} · ${connected} ${connected === 1 ? 'tab' : 'tabs'} connected</p>`
}

function toastView(): unknown {
  if (!model.toast) return ''
  const { text, isError, rev = 0 } = model.toast
  // Once another edit has come, going back would take that along.
  const canUndo = rev > 1 && rev === model.status?.rev
  return html`<div class="toast ${isError ? 'problem' : ''}">
    <span>${text}</span>
    ${canUndo ? html`<button @click=${() => model.restore(rev - 1)}>Undo</button>` : ''}
    <button aria-label="Dismiss" @click=${() => model.dismiss()}>✕</button>
  </div>`
}

async function keepFresh(): Promise<void> {
  if (!document.hidden || !model.status) await model.refresh()
  setTimeout(keepFresh, REFRESH_MS)
}

keepFresh()
