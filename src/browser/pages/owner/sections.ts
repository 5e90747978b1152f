import { html } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import type { BackupStatus, Revision, ServerStatus } from '../../../shared/api/owner.ts'
import { counted, when } from './format.ts'
import type { Model } from './model.ts'

export function historySection(model: Model): unknown {
  const { revisions, more } = model.history
  return html`<section aria-labelledby="history">
    <h2 id="history">History</h2>
    <div class="card rows">
      ${revisions.length ? '' : html`<p class="row muted">No revisions yet.</p>`}
      ${repeat(
        revisions,
        ({ rev }) => rev,
        (revision) => revisionView(model, revision),
      )}
    </div>
    ${more ? html`<button @click=${() => model.showOlder()}>Show older</button>` : ''}
  </section>`
}

function revisionView(model: Model, revision: Revision): unknown {
  const { rev, summary, time, device } = revision
  return html`<button class="row" aria-haspopup="dialog" @click=${() => model.showRevision(revision)}>
    <span>${summary}<small>${when(time)} · ${device}</small></span><small>#${rev} ›</small>
  </button>`
}

export function backupProblem({ stoppedAfter }: BackupStatus = {}): string | undefined {
  return (
    stoppedAfter &&
    `The regular backup has not succeeded since ${when(stoppedAfter)}. Check its disk, its timer and the server's clock.`
  )
}

export function backupSection({ backup }: ServerStatus): unknown {
  if (!backup) return ''
  return html`<section aria-labelledby="backup">
    <h2 id="backup">Backup</h2>
    <p class="card">${backup.last ? `The last backup succeeded on ${when(backup.last)}.` : html`No backup is known. <code>synctool backup</code> makes one.`}</p>
  </section>`
}

export function dataSection(model: Model, { files: { present, missing } }: ServerStatus): unknown {
  function importChosen({ target }: Event): void {
    const input = target as HTMLInputElement
    const [file] = input.files ?? []
    if (file) model.importFile(file).then(() => input.form?.reset())
  }
  return html`<section aria-labelledby="data">
    <h2 id="data">Export and import</h2>
    <form class="card stack">
      <p class="muted edits">An import replaces the state on every device. What it replaced stays in history.</p>
      ${present ? html`<p class="muted">An export leaves ${counted(present, 'attached file')} behind. A backup takes files along.</p>` : ''}
      ${missing ? html`<p class="problem" role="status">The state names ${counted(missing, 'file')} that the server lacks. Open the tool on a device that has them, or copy them from a backup.</p>` : ''}
      <div class="actions">
        <button type="button" @click=${() => model.exportState()}>Export</button>
        <label class="button edits">Import<input type="file" accept=".json,application/json" @change=${importChosen}></label>
      </div>
    </form>
  </section>`
}
