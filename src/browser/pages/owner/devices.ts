import { html } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import type { Pairing, ServerStatus, Token } from '../../../shared/api/owner.ts'
import { when } from './format.ts'
import type { Model } from './model.ts'
import { choiceIn, reachQuestion } from './reach-question.ts'

export function devicesSection(model: Model, status: ServerStatus): unknown {
  const { devices, pairing, isOwner } = status
  if (!isOwner) return ''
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
        ({ id, name, lastSeen, reach, isThisOne }) => html`<div class="row">
        <span>${name}<small>${isThisOne ? 'This device' : `Last seen ${when(lastSeen)}`} · ${reach}</small></span>
        <button aria-label="Revoke ${name}" @click=${() => model.revoke(id)}>Revoke</button>
      </div>`,
      )}
    </div>
    ${model.pairing && pairingView(model.pairing)}
    ${model.token && tokenView(model.token)}
    ${addingView(model, status)}
  </section>`
}

function addingView(model: Model, { tools, pairing }: ServerStatus): unknown {
  function addDevice({ target }: Event): void {
    const choice = choiceIn((target as HTMLButtonElement).form as HTMLFormElement)
    if (choice) model.addDevice(choice)
  }
  function addToken(event: SubmitEvent): void {
    event.preventDefault()
    const form = event.target as HTMLFormElement
    const choice = choiceIn(form)
    if (choice) model.addToken(String(new FormData(form).get('name')), choice)
  }
  // Where nobody needs to pair, a limit would keep nobody out.
  return html`<form class="card stack" @submit=${addToken}>
    ${pairing ? reachQuestion(tools) : ''}
    <button type="button" @click=${addDevice}>Add a device</button>
    <details>
      <summary class="muted">For a script</summary>
      <div class="stack">
        <label>Name of the script <input name="name" maxlength="60" required></label>
        <button>Make a token</button>
      </div>
    </details>
  </form>`
}

function tokenView({ token, reach }: Token): unknown {
  return html`<div class="card stack">
    <label>Token <input readonly .value=${token} @focus=${({ target }: Event) => (target as HTMLInputElement).select()}></label>
    <p class="muted">Copy it now: it is not shown again. Send it as <code>Authorization: Bearer</code>. It reaches ${reach}.</p>
  </div>`
}

function pairingView({ code, url, qr, reach }: Pairing): unknown {
  const squares = qr
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')))
    .join('')
  const isLocal = new URL(url).hostname === 'localhost'
  return html`<div class="card stack pairing">
    <svg role="img" aria-label="QR code of the pairing link" viewBox="0 0 ${qr.length} ${qr.length}"><path d=${squares} /></svg>
    <p class="code">${code}</p>
    <p><a href=${url}>${url}</a></p>
    <p class="muted">Scan it, open the link or type the code. It works once, within 10 minutes. The device will reach ${reach}.</p>
    ${isLocal ? html`<p class="muted">A phone cannot reach this address. Start the server with <code>--lan</code>.</p>` : ''}
  </div>`
}
