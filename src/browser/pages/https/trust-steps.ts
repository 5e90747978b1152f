import { html } from 'lit-html'

const SYSTEMS = ['iPhone or iPad', 'Android', 'A computer'] as const
type System = (typeof SYSTEMS)[number]

function thisSystem(): System {
  const { userAgent, maxTouchPoints } = navigator
  // An iPad calls itself a Mac.
  if (/iPhone|iPad/.test(userAgent) || (/Mac/.test(userAgent) && maxTouchPoints > 1)) return 'iPhone or iPad'
  return /Android/.test(userAgent) ? 'Android' : 'A computer'
}

function stepsFor(system: System, certificateUrl: string): unknown {
  const download = html`<a class="button" href=${certificateUrl} download="synctool-root.crt">Download the certificate</a>`
  const compare = 'SHA-256 fingerprint with the one in the server’s terminal.'
  if (system === 'iPhone or iPad') {
    // Safari installs a certificate that it is led to, and only files away one that it downloads.
    return html`<li><a class="button" href=${certificateUrl}>Download the certificate</a><p>Do this in Safari, and choose <b>Allow</b>.</p></li>
      <li>Open <b>Settings › Profile Downloaded</b>. Under <b>More Details</b>, compare the ${compare} Then choose <b>Install</b>.</li>
      <li>Open <b>Settings › General › About › Certificate Trust Settings</b>, and switch on <b>synctool</b>.</li>`
  }
  if (system === 'Android') {
    return html`<li>${download}</li>
      <li>In <b>Settings</b>, search for <b>CA certificate</b>. It is under <b>Security › Encryption &amp; credentials › Install a certificate</b>. Pick <b>synctool-root.crt</b>.</li>
      <li>Under <b>Trusted credentials › User</b>, compare the ${compare} If they differ, remove it.</li>`
  }
  return html`<li>${download}</li>
    <li>Open the file, and compare its ${compare}</li>
    <li>Trust it for websites: in <b>Keychain Access</b> on a Mac, under <b>Trusted Root Certification Authorities</b> on Windows, or in the browser’s certificate settings on Linux and in Firefox.</li>`
}

/** How to trust the root: this device's steps first, and the others' folded away. */
export function trustSteps(certificateUrl: string): unknown {
  const own = thisSystem()
  const list = (system: System) => html`<ol class="steps">${stepsFor(system, certificateUrl)}</ol>`
  const others = SYSTEMS.filter((system) => system !== own)
  return html`<section class="card"><h2>${own}</h2>${list(own)}</section>
    <div class="card rows">
      ${others.map((system) => html`<details><summary class="row">${system}<small></small></summary>${list(system)}</details>`)}
    </div>`
}
