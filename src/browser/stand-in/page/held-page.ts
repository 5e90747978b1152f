// `localStorage` answers at once, and the store opens in a while. So the rest of the page is read as text, and written
// into the document again once the store is open. Its scripts then run in their order, and get all their events.

export interface HeldPage {
  source: string
  /** Lets the page run. */
  release(): void
}

const CLIENT_TAG = /^\s*<script\b[\s\S]*?<\/script\s*>/i
const ABSOLUTE_PATH =
  /(<(?:a|audio|img|link|script|source|video)\b[^<>]*?\s(?:src|href)\s*=\s*["']?)\/(?!\/)/gi

/** To be called while the page is being parsed. Resolves once the client is loaded, in a document that is still open. */
export async function holdPage(): Promise<HeldPage> {
  document.write('<plaintext style="display: none">')
  await new Promise((loaded) => addEventListener('load', () => setTimeout(loaded), { once: true }))
  const rest = document.querySelector('plaintext')?.textContent ?? ''
  const client = CLIENT_TAG.exec(rest)?.[0] ?? ''
  const start = markupSoFar()
  // This erases every listener, so the client must come after it.
  document.open()
  document.write(start + client)
  const script = [...document.scripts].at(-1)
  if (script?.src && !('synctool' in window)) {
    await new Promise((done) => {
      script.onload = script.onerror = done
    })
  }
  const source = rest.slice(client.length)
  // A page that was written for the root of a site may lie below a launcher here.
  const home = script?.src ? new URL('.', script.src).href : '/'
  return {
    source,
    release() {
      document.write(source.replace(ABSOLUTE_PATH, (_, tag) => tag + home))
      document.close()
    },
  }
}

/** What came before our lines, with its elements left open. Scripts have run already. */
function markupSoFar(): string {
  for (const done of document.querySelectorAll('script, plaintext')) done.remove()
  const doctype = document.doctype ? new XMLSerializer().serializeToString(document.doctype) : ''
  return doctype + document.documentElement.outerHTML.replace(/(<\/head>\s*<body>\s*)?<\/body><\/html>$/, '')
}
