import { html, render } from 'lit-html'
import { deviceName } from '../../shared/api/device-name.ts'
import { messageOf } from '../../shared/fault.ts'
import { pair } from '../client/network/server.ts'

const main = document.querySelector('main') as HTMLElement
const { root = './', signedIn } = main.dataset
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
    enter()
  } catch (error) {
    draw(messageOf(error))
  }
}

function submit(event: SubmitEvent): void {
  event.preventDefault()
  const fields = new FormData(event.target as HTMLFormElement)
  signIn(String(fields.get('code')), String(fields.get('name')))
}

function draw(error = '', isBusy = false): void {
  render(
    html`<h1>Sign in</h1>
      <p class="muted">Run <code>synctool pair</code> on the server, or choose “Add a device” on one that is signed in.</p>
      <form class="card stack" @submit=${submit}>
        <label>Pairing code
          <input class="code" name="code" required autofocus placeholder="XXXX-XXXX"
            autocomplete="one-time-code" autocapitalize="characters" spellcheck="false">
        </label>
        <label>Name of this device <input name="name" maxlength="60" value=${deviceName(navigator.userAgent)}></label>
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
if (signedIn === 'true') enter()
else {
  draw()
  if (isAtOwnAddress && linkCode) useLinkWhenSeen()
}
