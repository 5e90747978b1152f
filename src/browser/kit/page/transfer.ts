import type { JsonObject } from '../../../shared/json.ts'
import { tableOf } from '../../../shared/table/fields.ts'
import { element } from '../../dom/element.ts'
import { html } from '../views/lit.ts'
import { app } from './app.ts'
import { undoTogether } from './edit.ts'
import type { Formats, Subject } from './formats.ts'
import { toast } from './toast.ts'

const SCRIPT = 'synctool-formats.js'
const kitUrl = (globalThis.document?.currentScript as HTMLScriptElement | null)?.src
const loaded = (): Formats | undefined => (globalThis as { synctoolFormats?: Formats }).synctoolFormats

export function transfer(
  tool: Subject['tool'] | Pick<synctool.kit.DeclaredTable, 'id' | 'name' | 'fields'>,
  shown?: () => string | undefined,
): synctool.kit.Transfer {
  const { nothing } = synctool
  const subject = (): Subject =>
    typeof tool === 'string'
      ? { tool, table: shown?.() }
      : { tool: 'table', table: tableOf(tool as unknown as JsonObject) }
  const canImport = (): boolean => tool !== 'dashboard' && !app().store.readOnly
  const openImport = (file?: File): void =>
    withFormats((formats) => formats.openImport(subject(), app().store, undoTogether, file))
  const download = (kind: 'csv' | 'bookmarks'): void =>
    withFormats((formats) => formats.download(subject(), app().store, kind))
  const button = (label: string, run: () => void, look = ''): unknown =>
    html`<button type="button" class=${look} @click=${() => run()}>${label}</button>`

  function onDrag(event: DragEvent): void {
    // The page may take files itself, say as attachments.
    if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files') || !canImport()) return
    event.preventDefault()
    if (event.type !== 'drop') return
    const [file, ...others] = event.dataTransfer.files
    if (others.length) toast('Drop one file at a time.')
    else openImport(file)
  }
  globalThis.addEventListener?.('dragover', onDrag)
  globalThis.addEventListener?.('drop', onDrag)

  return {
    button: (label = 'Import a file') => (canImport() ? button(label, openImport, 'quiet') : nothing),
    section: () => html`<section class="stack tight">
      <h3>Your data</h3>
      <div class="row wrap">
        ${canImport() ? button('Import a file', openImport) : nothing}
        ${button('Export CSV', () => download('csv'))}
        ${tool === 'reading' ? button('Export bookmarks', () => download('bookmarks')) : nothing}
      </div>
    </section>`,
  }
}

function withFormats(use: (formats: Formats) => unknown): void {
  load()
    .then(use)
    .catch((error: Error) => toast(error.message))
}

let loading: Promise<Formats> | undefined

/** A bundle has the script already. */
async function load(): Promise<Formats> {
  const present = loaded()
  if (present) return present
  loading ??= addScript()
  return loading
}

function addScript(): Promise<Formats> {
  return new Promise((resolve, reject) => {
    const script = element('script', {
      src: new URL(SCRIPT, kitUrl || location.href).href,
    })
    script.onload = script.onerror = () => {
      script.remove()
      const formats = loaded()
      if (formats) return resolve(formats)
      loading = undefined
      reject(new Error(`${SCRIPT} could not be loaded. Try again when you are online.`))
    }
    document.head.append(script)
  })
}
