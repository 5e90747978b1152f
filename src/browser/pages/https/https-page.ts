import { html, render } from 'lit-html'
import type { Plan } from '../../../shared/api/https-plan.ts'
import styles from './https-page.css'
import { trustSteps } from './trust-steps.ts'
import { type OpenedTool, openTools, storedToolIds } from './unsent-edits.ts'

const PROBE_EVERY_MS = 1500
/** A `.local` name can take seconds to resolve. */
const PROBE_PATIENCE_MS = 8000
const SYNC_CHECK_MS = 100
/** Most tools sync within this, and then nothing needs to be said of it. */
const QUIET_WAIT_MS = 3000

const main = document.querySelector('main') as HTMLElement
const plan: Plan = JSON.parse(main.dataset.plan ?? '')
const base = new URL(plan.root, location.href).pathname
/** It stays in the address, since a phone may reload this page on the way back from its settings. */
const linkCode = location.hash.slice(1)
const plainSignIn = `${base}_sync/pair?plain${location.hash}`

const show = (heading: string, content: unknown): void =>
  void render(html`<style>${styles}</style><h1>${heading}</h1>${content}`, main)

/** Whether the origin answers, which over HTTPS it does only if this device trusts its certificate. */
function answers(origin: string | undefined): Promise<boolean> {
  if (!origin) return Promise.resolve(false)
  const signal = AbortSignal.timeout(PROBE_PATIENCE_MS)
  const options = { method: 'HEAD', mode: 'no-cors', cache: 'no-store', credentials: 'omit', signal } as const
  return fetch(`${origin}/_sync/certificate`, options).then(Boolean, () => false)
}

/** A browser may hold to its refusal of a certificate, though its root has been trusted since. */
function askForUnseenCertificate(): Promise<unknown> {
  const signal = AbortSignal.timeout(PROBE_PATIENCE_MS)
  return fetch(`${base}_sync/certificate`, { method: 'POST', signal }).catch(() => {})
}

/** Resolves with the HTTPS origin to move to: the name as soon as it works, or the address if the owner takes it. */
function waitForHttps(): Promise<string> {
  const { byName, byAddress } = plan
  let isSettled = false
  return new Promise((resolve) => {
    const settle = (origin: string | undefined): void => {
      isSettled = true
      resolve(origin as string)
    }
    async function probe(): Promise<void> {
      const addressAnswer = answers(byAddress)
      if (await answers(byName)) return settle(byName)
      if (await addressAnswer) {
        if (!byName) return settle(byAddress)
        // Asked again, since trust may have come between the two questions.
        if (await answers(byName)) return settle(byName)
        if (!isSettled) offerAddress(() => settle(byAddress))
      }
      if (isSettled) return
      if (plan.hasRoot && !document.hidden) await askForUnseenCertificate()
      setTimeout(probe, PROBE_EVERY_MS)
    }
    void probe()
  })
}

function showWaiting(): void {
  const stay = html`<p class="muted">Or <a href=${plainSignIn}>stay on plain HTTP</a>, where others on this network can read your data, and a tool cannot be installed.</p>`
  const target = plan.byName ?? plan.byAddress
  if (plan.hasRoot) {
    show(
      'Trust this server',
      html`<p class="muted">Once for each device. Then your tools can be installed, open away from home, and stay private on this network. The certificate is no good for any public site.</p>
        ${trustSteps(`${base}_sync/root.crt`)}
        <p role="status" class="waiting">Then come back here. This page goes on by itself.</p>
        ${stay}`,
    )
  } else if (target) {
    show(
      'Move to HTTPS',
      html`<p role="status" class="waiting">Waiting for <a href=${target + base}>${target}</a></p>
        <p class="muted">If this lasts, the name does not lead to the server, or its certificate has expired or is not trusted here. The link shows the browser’s reason.</p>
        ${stay}`,
    )
  } else {
    show(
      'Move to HTTPS',
      html`<p>The server’s certificate is not for ${location.hostname}. Start the server with <code>--url</code> and a name that it is for.</p>${stay}`,
    )
  }
}

function offerAddress(accept: () => void): void {
  const [name, address] = [plan.byName, plan.byAddress].map((origin) => new URL(origin ?? '').hostname)
  show(
    'HTTPS works',
    html`<p role="status">This device cannot find <b>${name}</b>. Android before 12, a VPN and some routers do not pass such names on.</p>
      <button class="primary" @click=${accept}>Use ${address}</button>
      <p class="muted">Have your router keep that address for the server. A browser files a tool’s data under its address.</p>`,
  )
}

function showHowToGetHttps(): void {
  show(
    'This is plain HTTP',
    html`<p>Syncing works. But a tool cannot be installed, a reload fails while the server is out of reach, and others on this network can read your data.</p>
      <section class="card"><h2>To get HTTPS</h2>
        <ol class="steps">
          <li>Start the server with <code>synctool serve --lan --https</code>. For a service, add <code>--https</code> to <code>deploy-config</code>.</li>
          <li>Reload this page. It takes this device over, with its unsent edits.</li>
        </ol>
      </section>
      <p><a href=${base}>Back</a></p>`,
  )
}

/** Resolves once this origin holds no unsent edit, or the owner chooses to leave them here. */
function untilSent(ids: Set<string>, opening: Promise<OpenedTool[] | undefined>): Promise<void> {
  return new Promise((resolve) => {
    const started = performance.now()
    const showHeldUp = (content: unknown) =>
      show(
        'Edits first',
        html`${content}
          <p class="muted">Whatever is unsent stays at ${location.origin}, and is sent when you next open the tool there.</p>
          <button @click=${() => resolve()}>Go on to HTTPS anyway</button>`,
      )
    if (ids.size && !plan.signedIn) {
      return showHeldUp(
        html`<p role="alert">This browser has used a tool at this address and is signed out, so it may hold edits that the server lacks.</p>
          <p><a href=${plainSignIn}>Sign in here to send them</a>, then choose “Get HTTPS” in the tool’s badge.</p>`,
      )
    }
    async function check(): Promise<void> {
      const behind = (await opening)?.filter((tool) => tool.status() !== 'synced')
      if (!behind)
        return showHeldUp(html`<p role="alert">The tools could not be opened. Reload to try again.</p>`)
      if (!behind.length) return resolve()
      if (performance.now() - started > QUIET_WAIT_MS) {
        const links = behind.map(({ url, title }) => html`<li><a href=${url}>${title}</a></li>`)
        showHeldUp(
          html`<p role="status">Waiting for these to sync. If it lasts, open one: its badge says why.</p><ul>${links}</ul>`,
        )
      }
      setTimeout(check, SYNC_CHECK_MS)
    }
    void check()
  })
}

/** A device that is signed in stays the same device. Its cookie does not reach another host, so a code carries it. */
async function codeToCarry(): Promise<string> {
  if (!plan.signedIn) return linkCode
  const answer = await fetch(`${base}_sync/handover`, { method: 'POST' }).catch(() => undefined)
  return (answer?.ok && (await answer.json()).code) || linkCode
}

async function moveToHttps(): Promise<void> {
  showWaiting()
  const ids = await storedToolIds()
  // They stay open until the last moment, and so also send what another tab adds meanwhile.
  const opening = plan.signedIn ? openTools(ids).catch(() => undefined) : Promise.resolve([])
  const target = new URL(await waitForHttps())
  await untilSent(ids, opening)
  const code = await codeToCarry()
  // This browser may have used plain HTTP under the name too, so the same page runs there first.
  const next =
    target.hostname === location.hostname
      ? `${target.origin}${base}_sync/pair`
      : `http://${target.hostname}:${target.port || 443}${base}_sync/https`
  location.replace(code ? `${next}#${code}` : next)
}

// A link opened in a tab that shows this page already changes nothing but the fragment.
addEventListener('hashchange', () => location.reload())
if (plan.isSecure) location.replace(`${base}_sync/pair${location.hash}`)
else if (plan.isOffered) void moveToHttps()
else showHowToGetHttps()
