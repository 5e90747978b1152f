import { html, render } from 'lit-html'
import { deviceName } from '../../shared/api/device-name.ts'
import { LISTING_PATH } from '../../shared/api/listing.ts'
import type { PairingCase } from '../../shared/api/owner.ts'
import { messageOf } from '../../shared/fault.ts'
import { pair } from '../client/network/server.ts'

const main = document.querySelector('main') as HTMLElement
const { root = './', home = './' } = main.dataset
const why = main.dataset.case as PairingCase
const linkCode = location.hash.slice(1)
/** This page also stands in for whatever an unpaired visitor asked for, which a reload then brings. */
const isAtOwnAddress = location.pathname.endsWith('/_sync/pair')

function enter(): void {
  if (isAtOwnAddress) location.replace(root)
  else location.reload()
}

async function signIn(code: string, name: string): Promise<void> {
  draw('', true)
  try {
    await pair(root, code, name)
    // The code may have been for another tool than this one.
    const here = await fetch(root + LISTING_PATH, { cache: 'no-store' }).catch(() => undefined)
    if (here?.status === 403 && home !== root) location.replace(home)
    else enter()
  } catch (error) {
    draw(messageOf(error))
  }
}

function submit(event: SubmitEvent): void {
  event.preventDefault()
  const fields = new FormData(event.target as HTMLFormElement)
  signIn(String(fields.get('code')), String(fields.get('name')))
}

function explanation(): unknown {
  if (why === 'signed-out')
    return html`<p class="muted">Run <code>synctool pair</code> on the server, or choose “Add a device” on one that is signed in.</p>`
  const reach = why === 'limited' ? 'for some tools only' : 'but not for this tool'
  return html`<p>This device is signed in, ${reach}.</p>
    ${why === 'limited' || home !== root ? html`<p><a href=${home}>Open what is shared with you</a></p>` : ''}
    <p class="muted">To add ${why === 'limited' ? 'another' : 'this one'}, ask its owner for a code.</p>`
}

function draw(error = '', isBusy = false): void {
  render(
    html`<h1>${document.title}</h1>
      ${explanation()}
      <form class="card stack" @submit=${submit}>
        <label>Pairing code
          <input class="code" name="code" required ?autofocus=${why !== 'out-of-reach'} placeholder="XXXX-XXXX"
            autocomplete="one-time-code" autocapitalize="characters" spellcheck="false">
        </label>
        <label ?hidden=${why !== 'signed-out'}>Name of this device <input name="name" maxlength="60" value=${deviceName(navigator.userAgent)}></label>
        <p class="problem" role="alert" ?hidden=${!error}>${error}</p>
        <button class="primary" ?disabled=${isBusy}>Pair</button>
      </form>`,
    main,
  )
}

/** A link preview may run scripts, but in a page that nobody sees. */
function useLinkWhenSeen(): void {
  if (document.hidden) document.addEventListener('visibilitychange', useLinkWhenSeen, { once: true })
  else {
    history.replaceState(null, '', location.pathname)
    signIn(linkCode, deviceName(navigator.userAgent))
  }
}

// A link opened in a tab that shows this page already changes nothing but the fragment.
addEventListener('hashchange', () => location.reload())
// The owner who opens a guest's link leaves its code unused.
if (why === 'signed-in') enter()
else {
  draw()
  if (isAtOwnAddress && linkCode) useLinkWhenSeen()
}
