import { untilStatus } from '../../dom/until-status.ts'
import { within } from '../../dom/within.ts'

/** A link that hangs cannot be told from a slow one. */
const PATIENCE_MS = 2000

/** A new device's state is only `initial`, which would show as an empty tool. It is drawn, since scripts count on that. */
export async function hideUntilFirstSync<State>(
  store: synctool.Store<State>,
  main: HTMLElement,
): Promise<void> {
  const hasData = store.device.name !== '' || store.pending > 0
  if (hasData || store.status !== 'syncing') return
  // The script that called `start` goes on first: it may focus a field, which a hidden one refuses.
  await Promise.resolve()
  const focused = document.activeElement as HTMLElement | null
  main.style.visibility = 'hidden'
  await within(
    PATIENCE_MS,
    untilStatus(store, (status) => status !== 'syncing'),
  )
  main.style.visibility = ''
  if (document.activeElement === document.body) focused?.focus({ preventScroll: true })
}
