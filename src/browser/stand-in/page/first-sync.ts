import { element } from '../../dom/element.ts'
import { recall, remember } from '../../dom/remembered.ts'
import { untilStatus } from '../../dom/until-status.ts'
import type { Store } from '../stored-items.ts'
import { part } from './badge-parts.ts'

const WAITING =
  'This device has not had the data yet, and cannot reach it now. The page starts as soon as it can.'

/** On a new device a page would make its starter data again, so it waits for the server's. */
export async function untilFirstSync(store: Store, toolId: string): Promise<void> {
  const key = `synctool-started:${toolId}`
  const isEmpty = (): boolean => Object.keys(store.state ?? {}).length === 0
  if (!isEmpty() || recall(key)) return
  if (!(await store.sync()) && isEmpty()) {
    const notice = part({})
    notice.style.cssText = 'max-width: 320px; margin: 30vh auto; font-size: 16px'
    await new Promise((start) => {
      const button = element('button', { textContent: 'Start without it', onclick: start })
      notice.shadowRoot?.append(element('p', { textContent: WAITING }), button)
      document.documentElement.append(notice)
      void untilStatus(store, (status) => status === 'synced').then(start)
    })
    notice.remove()
  }
  remember(key, true)
}
