import { html } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import type { Pairing, Revision, ServerStatus } from './api.ts'
import { when } from './format.ts'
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

export function devicesSection(model: Model, { devices, pairing }: ServerStatus): unknown {
  const empty = pairing
    ? 'No device is paired yet.'
    : 'Whatever stands in front of this server signs devices in.'
  return html`<section aria-labelledby="devices">
    <h2 id="devices">Devices</h2>
    <div class="card rows">
      ${devices.length ? '' : html`<p class="row muted">${empty}</p>`}
      ${repeat(
        devices,
        ({ id }) => id,
        ({ id, name, lastSeen, isThisOne }) => html`<div class="row">
        <span>${name}<small>${isThisOne ? 'This device' : `Last seen ${when(lastSeen)}`}</small></span>
        <button aria-label="Revoke ${name}" @click=${() => model.revoke(id)}>Revoke</button>
      </div>`,
      )}
    </div>
    ${model.pairing && pairingView(model.pairing)}
    <button @click=${() => model.addDevice()}>Add a device</button>
  </section>`
}

function pairingView({ code, url, qr }: Pairing): unknown {
  const squares = qr
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
    .join('')
  const isLocal = new URL(url).hostname === 'localhost'
  return html`<div class="card stack pairing">
    <svg role="img" aria-label="QR code of the pairing link" viewBox="0 0 ${qr.length} ${qr.length}"><path d=${squares} /></svg>
    <p class="code">${code}</p>
    <p><a href=${url}>${url}</a></p>
    <p class="muted">Scan it, open the link or type the code. It works once, within 10 minutes.</p>
    ${isLocal ? html`<p class="muted">A phone cannot reach this address. Start the server with <code>--lan</code>.</p>` : ''}
  </div>`
}

export function dataSection(model: Model): unknown {
  function importChosen({ target }: Event): void {
    const input = target as HTMLInputElement
    const [file] = input.files ?? []
    if (file) model.importFile(file).then(() => input.form?.reset())
  }
  return html`<section aria-labelledby="data">
    <h2 id="data">Export and import</h2>
    <form class="card stack">
      <p class="muted">An import replaces the state on every device. What it replaced stays in history.</p>
      <div class="actions">
        <button type="button" @click=${() => model.exportState()}>Export</button>
        <label class="button">Import<input type="file" accept=".json,application/json" @change=${importChosen}></label>
      </div>
    </form>
  </section>`
}
