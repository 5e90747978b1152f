// synctool-connection.js: tells, in the badge's panel, what the connection has to do with a tool's troubles.
// A served page loads it only where there can be something to tell, which is not on http://localhost.

import { element } from '../dom/element.ts'
import { recall, remember } from '../dom/remembered.ts'

/** What the server said of its certificate when it last could. */
interface Certificate {
  expires?: number
  renewsItself?: boolean
}

const home = new URL('.', (document.currentScript as HTMLScriptElement).src)
const badge = document.querySelector('synctool-badge')
const STORAGE_KEY = `synctool:certificate:${home}`
/** Over plain HTTP, which still answers when the certificate is the trouble. */
const guide = `http://${home.hostname}:${home.port || (home.protocol === 'https:' ? 443 : 80)}${home.pathname}_sync/https`

function tell(text?: string, linkText = ''): void {
  const note = element('span', { textContent: `${text} ` })
  const link = element('a', { href: guide, textContent: linkText })
  link.style.cssText = 'color: inherit; white-space: nowrap'
  note.append(link)
  badge?.replaceChildren(...(text ? [note] : []))
}

async function learnCertificate(): Promise<Certificate> {
  try {
    const answer = await fetch(`${home}_sync/certificate`, { signal: AbortSignal.timeout(5000) })
    const certificate: Certificate = await answer.json()
    if (answer.ok) remember(STORAGE_KEY, certificate)
  } catch {
    // Offline.
  }
  return recall<Certificate>(STORAGE_KEY) ?? {}
}

/** Past a certificate warning that was clicked away, a page runs, but Chromium gives it no service worker. */
async function isWorkerRefused(): Promise<boolean> {
  const workers: ServiceWorkerContainer | undefined = navigator.serviceWorker
  if (!workers || workers.controller) return false
  return workers.register(`${home}synctool-worker.js`).then(
    () => false,
    (error: Error) => /certificate/i.test(error.message),
  )
}

async function watchCertificate(): Promise<void> {
  const [{ expires, renewsItself }, isUntrusted] = await Promise.all([learnCertificate(), isWorkerRefused()])
  function update(): void {
    const isOffline = badge?.getAttribute('status') === 'offline'
    if (isUntrusted) {
      tell(
        'This device does not trust the server’s certificate, so the tool cannot be installed or opened offline.',
        renewsItself ? 'Trust it' : '',
      )
    } else if (!isOffline || !expires) tell()
    else if (!renewsItself && expires < Date.now()) {
      const day = new Date(expires).toLocaleDateString(undefined, { dateStyle: 'medium' })
      tell(`The server’s certificate expired on ${day}, unless it has been renewed.`, 'Check it')
    } else tell('If the server is in reach, its certificate may be the cause.', 'Check it')
  }
  if (badge) new MutationObserver(update).observe(badge, { attributeFilter: ['status'] })
  update()
}

if (isSecureContext) void watchCertificate()
else tell('On plain HTTP this tool cannot be installed, and a reload fails while offline.', 'Get HTTPS')
