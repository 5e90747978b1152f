import { BROWSER_FILES } from '../site/browser-files.ts'

/** Lets the tool be added to a home screen, and open without its server. */
export function makeInstallable(home: string, scriptUrl: string): void {
  // Without credentials the manifest would be refused, by pairing and by basic auth alike.
  addLink('manifest', `${home}manifest.webmanifest`, 'use-credentials')
  addLink('icon', `${home}icon.svg`)
  addLink('apple-touch-icon', `${home}icon-192.png`)
  // On http://localhost there is no certificate, and nothing is missing.
  if (!isSecureContext || home.startsWith('https'))
    document.head.append(
      Object.assign(document.createElement('script'), { src: `${home}synctool-connection.js` }),
    )

  if (!isSecureContext) {
    // Plain HTTP has no service worker. The server lets these be cached for long, and this keeps them fresh.
    for (const url of new Set([location.href, scriptUrl, ...BROWSER_FILES.map((name) => home + name)]))
      fetch(url, { cache: 'no-cache' }).catch(() => {})
    return
  }
  const workers: ServiceWorkerContainer | undefined = navigator.serviceWorker
  if (!workers) return
  if (!workers.controller) {
    // What this first visit loaded did not pass through the worker.
    workers.ready.then(({ active }) => {
      active?.postMessage([
        location.href,
        ...performance.getEntriesByType('resource').map(({ name }) => name),
      ])
    })
  }
  // It fails while offline or signed out, and the next visit tries again.
  workers.register(`${home}synctool-worker.js`).catch(() => {})
}

function addLink(rel: string, href: string, crossOrigin: string | null = null): void {
  if (document.querySelector(`link[rel~="${rel}"]`)) return
  document.head.append(Object.assign(document.createElement('link'), { rel, href, crossOrigin }))
}
