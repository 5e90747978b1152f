import { element } from '../../dom/element.ts'
import { app } from '../page/app.ts'
import { icon } from '../views/icons.ts'
import { html } from '../views/lit.ts'
import { imageAddress } from './addresses.ts'
import { asFile } from './reference.ts'
import { isOblong } from './sizes.ts'
import { whyUnshown } from './true-type.ts'

const TAG = 'synctool-image'
const FIRST_RETRY_MS = 500
const LAST_RETRY_MS = 15_000

export function image(reference: unknown, alt = ''): unknown {
  if (!customElements.get(TAG)) customElements.define(TAG, imageElement())
  return html`<synctool-image class="image" role=${alt ? 'img' : 'presentation'}
    aria-label=${alt || synctool.nothing} .reference=${asFile(reference)}>${icon('photo')}<img alt="" hidden></synctool-image>`
}

/** Made on demand: where the kit's helpers are tested, there is no `HTMLElement` to extend. */
function imageElement(): CustomElementConstructor {
  return class extends HTMLElement {
    #reference: synctool.FileReference | undefined
    /** Ends the showing of the present file. */
    #showing: AbortController | undefined

    set reference(next: synctool.FileReference | undefined) {
      if (next?.file === this.#reference?.file) return
      this.#reference = next
      this.#stop()
      if (this.isConnected) this.connectedCallback()
    }

    connectedCallback(): void {
      if (this.#showing || !this.#reference) return
      this.#showing = new AbortController()
      void show(this, this.#reference, this.#showing.signal)
    }

    disconnectedCallback(): void {
      // A row that only moves is back at once, and keeps its picture.
      queueMicrotask(() => {
        if (!this.isConnected) this.#stop()
      })
    }

    #stop(): void {
      this.#showing?.abort()
      this.#showing = undefined
    }
  }
}

async function show(
  host: HTMLElement,
  reference: synctool.FileReference,
  signal: AbortSignal,
): Promise<void> {
  await untilNearSight(host, signal)
  const blob = await readWhenThere(reference, signal)
  const address = blob && (await imageAddress(blob))
  const picture = host.querySelector('img')
  if (!address || !picture) return
  if (signal.aborted) return URL.revokeObjectURL(address)
  const reveal = (isShown: boolean): void => {
    const { naturalWidth: width, naturalHeight: height } = picture
    picture.hidden = !isShown
    picture.style.setProperty('--ratio', String(width / height || 1))
    picture.toggleAttribute('data-oblong', isOblong({ width, height }))
    host.toggleAttribute('data-shown', isShown)
  }
  picture.addEventListener('load', () => reveal(true), { signal })
  picture.addEventListener('error', () => explain(host, whyUnshown(reference.type), signal), { signal })
  picture.src = address
  signal.addEventListener('abort', () => {
    reveal(false)
    picture.removeAttribute('src')
    URL.revokeObjectURL(address)
  })
}

/** In the placeholder. The title is for one that is too small for words, and for screen readers. */
function explain(host: HTMLElement, reason: string, signal: AbortSignal): void {
  const words = element('small', { textContent: reason })
  host.append(words)
  host.title = reason
  signal.addEventListener('abort', () => {
    words.remove()
    host.removeAttribute('title')
  })
}

/** So that a long list fetches only what is looked at. */
function untilNearSight(host: Element, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && done(),
      { rootMargin: '100%' },
    )
    function done(): void {
      observer.disconnect()
      resolve()
    }
    // The margin does not reach into a sheet, which scrolls by itself.
    if (host.closest('dialog')) return done()
    observer.observe(host)
    signal.addEventListener('abort', done)
  })
}

/** An edit usually arrives before the file that it names, and this device may be offline. */
async function readWhenThere(
  reference: synctool.FileReference,
  signal: AbortSignal,
): Promise<Blob | undefined> {
  for (let delayMs = FIRST_RETRY_MS; !signal.aborted; delayMs = Math.min(LAST_RETRY_MS, delayMs * 2)) {
    try {
      return await app().store.read(reference)
    } catch {
      await untilWorthTrying(delayMs)
    }
  }
  return undefined
}

/** After the delay, or as soon as the store has reached its server again. */
async function untilWorthTrying(delayMs: number): Promise<void> {
  const { store } = app()
  const isSynced = (): boolean => store.status === 'synced'
  const wasSynced = isSynced()
  let unsubscribe = (): void => {}
  await new Promise<void>((resolve) => {
    setTimeout(resolve, delayMs)
    unsubscribe = store.subscribe(() => {
      if (!wasSynced && isSynced()) resolve()
    })
  })
  unsubscribe()
}
