import { html } from 'lit-html'
import { onFirstClick } from './clicks.ts'
import { type Captions, comparisonView } from './comparison.ts'
import { counted, when } from './format.ts'
import type { Dialog, Model } from './model.ts'

const CHANGES: Captions = { before: 'Before', after: 'After', onlyBefore: 'Removed', onlyAfter: 'Added' }
const LOADING = html`<p class="muted">Loading…</p>`

type DialogOf<Kind> = Extract<Dialog, { kind: Kind }>

export function dialogView(model: Model): unknown {
  const { dialog } = model
  function closeFromOutside({ target, currentTarget }: MouseEvent): void {
    if (target === currentTarget) model.closeDialog()
  }
  function closed({ target }: Event): void {
    if (!(target as HTMLDialogElement).open) model.closeDialog()
  }
  return html`<dialog aria-labelledby="dialog-title" @close=${closed} @click=${closeFromOutside}>
    ${dialog && contentOf(model, dialog)}
  </dialog>`
}

function contentOf(model: Model, dialog: Dialog): unknown {
  const frame = (title: string, content: unknown): unknown => html`<div class="card stack">
    <div class="heading">
      <h3 id="dialog-title">${title}</h3>
      <button class="quiet" aria-label="Close" @click=${() => model.closeDialog()}>✕</button>
    </div>
    ${content}
    ${dialog.problem ? html`<p class="problem" role="alert">${dialog.problem}</p>` : ''}
  </div>`
  if (dialog.kind === 'revision') return frame(`Revision ${dialog.revision.rev}`, revisionView(model, dialog))
  if (dialog.kind === 'close-all')
    return frame(`Close ${counted(dialog.total, 'conflict')}?`, closeAllView(model, dialog))
  return frame(`Set aside from ${dialog.place}`, setAsideView(dialog))
}

function setAsideView({ text, problem }: DialogOf<'set-aside'>): unknown {
  if (text === undefined) return problem ? '' : LOADING
  return html`<p class="side value">${text}</p>`
}

function revisionView(model: Model, { revision, changes, problem }: DialogOf<'revision'>): unknown {
  const { rev, since, summary, time, device } = revision
  function changesView(): unknown {
    if (since === undefined)
      return html`<p class="muted">A snapshot: the revisions just before it are not kept.</p>`
    if (!changes) return problem ? '' : LOADING
    return changes.total ? comparisonView(changes, CHANGES) : html`<p class="muted">No value changed.</p>`
  }
  return html`<p>${summary}<small>${when(time)} · ${device}</small></p>
    ${rev === model.status?.rev ? html`<p class="muted">This is the current revision.</p>` : html`<button class="edits" @click=${onFirstClick(() => model.restore(rev))}>Restore this revision</button>`}
    ${changesView()}`
}

function closeAllView(model: Model, { fingerprint }: DialogOf<'close-all'>): unknown {
  return html`<p>The state stays as it is. What was set aside can then no longer be restored.</p>
    <div class="choices">
      <a class="button" href="../api/conflicts" download="conflicts.json">Download them first</a>
      <button @click=${onFirstClick(() => model.closeAll(fingerprint))}>Close all</button>
    </div>`
}
