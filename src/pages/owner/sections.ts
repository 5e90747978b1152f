import { html } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import { isObject, type Json } from '../../sync/json.ts'
import type { Changes, OpenConflict, Pairing, Revision, ServerStatus } from './api.ts'
import type { Model } from './model.ts'

const MAX_SHOWN_CHARACTERS = 20_000

const when = (time: string): string =>
  new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })

function valueView(value: Json | undefined): unknown {
  if (value === undefined) return html`<p class="value muted">Deleted</p>`
  const asText = (part: Json): string => (typeof part === 'string' && part ? part : JSON.stringify(part))
  const fields = isObject(value) ? Object.entries(value).map(([key, part]) => `${key}: ${asText(part)}`) : []
  const text = fields.join('\n') || asText(value)
  const shown = text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}…` : text
  return html`<pre class="value" tabindex="0">${shown}</pre>`
}

export function conflictsSection(model: Model): unknown {
  return html`<section aria-labelledby="conflicts">
    <h2 id="conflicts">Conflicts</h2>
    ${model.conflicts.length ? '' : html`<p class="card muted">None. When two edits clash, the one that lost waits here.</p>`}
    ${repeat(
      model.conflicts.toReversed(),
      ({ id }) => id,
      (conflict) => conflictView(model, conflict),
    )}
  </section>`
}

function conflictView(model: Model, conflict: OpenConflict): unknown {
  const { kind, place, reason, time, device, current, value } = conflict
  const stories = {
    overwritten: 'Changed on two devices.',
    deleted: 'Deleted on one device, edited on another.',
    unapplied: `Not applied: ${reason}.`,
  }
  const side = (
    heading: string,
    view: unknown,
    restore: boolean,
  ): unknown => html`<div role="group" aria-label=${heading}>
    <h4>${heading}</h4>
    ${view}
    <button @click=${() => model.resolve(conflict, restore)}>Keep this one</button>
  </div>`
  return html`<article class="card conflict">
    <h3>${kind === 'unapplied' ? 'An edit' : place}</h3>
    <p class="muted">${stories[kind]} ${when(time)} · ${device}</p>
    <div class="sides">
      ${side('Now', kind === 'unapplied' ? html`<p class="value muted">Without the edit</p>` : valueView(current), false)}
      ${side('Set aside', valueView(value), true)}
    </div>
  </article>`
}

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
  const { rev, since, summary, time, device } = revision
  const changes = model.changes.get(rev)
  return html`<details @toggle=${() => changes || model.showChanges(revision)}>
    <summary class="row"><span>${summary}<small>${when(time)} · ${device}</small></span><small>#${rev}</small></summary>
    <div class="stack">
      ${since === undefined ? html`<p class="muted">A snapshot: the revisions just before it are not kept.</p>` : ''}
      ${changes && changesView(changes)}
      ${rev === model.status?.rev ? html`<p class="muted">This is the current revision.</p>` : html`<button @click=${() => model.restore(rev)}>Restore this revision</button>`}
    </div>
  </details>`
}

function changesView({ changes, total }: Changes): unknown {
  const views = changes.map(
    ({ op, place, old, value }) => html`<div class="change">
      <h3>${place}${op === 'move' ? ' (moved)' : ''}</h3>
      ${old === undefined ? '' : html`<del>${valueView(old)}</del>`}
      ${value === undefined ? '' : html`<ins>${valueView(value)}</ins>`}
    </div>`,
  )
  return [views, total > changes.length ? html`<p class="muted">And ${total - changes.length} more.</p>` : '']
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
