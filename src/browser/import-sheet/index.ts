// synctool-formats.js: the import sheet and the exports. The kit's `transfer` loads it when one is first used.

import type { JsonObject } from '../../shared/json.ts'
import { tablesOf } from '../../shared/table/fields.ts'
import { download } from '../dom/download.ts'
import { element } from '../dom/element.ts'
import type { Formats } from '../kit/page/formats.ts'
import css from './import-sheet.css'
import { importView } from './import-view.ts'
import { runJob } from './jobs.ts'
import { ownersDay } from './owners-day.ts'
import { PendingImport } from './pending-import.ts'

const { sheet } = synctool.kit
const style = element('style', { textContent: css })

const formats: Formats = {
  openImport(subject, store, undoTogether, file) {
    const pending = new PendingImport(subject, store as synctool.Store<JsonObject>, undoTogether)
    function askBeforeLeaving(event: Event): void {
      if (pending.plan?.steps.length) event.preventDefault()
    }
    document.head.append(style)
    sheet('Import', importView(pending))
    addEventListener('beforeunload', askBeforeLeaving)
    document
      .querySelector('.import-sheet')
      ?.closest('dialog')
      ?.addEventListener('close', () => {
        pending.stop()
        removeEventListener('beforeunload', askBeforeLeaving)
      })
    if (file) pending.open(file)
  },

  async download({ tool, table }, store, kind) {
    const today = ownersDay(tool, store.state as JsonObject)
    const text = await runJob(kind, { tool, table, state: store.state as JsonObject, today })
    const [type, extension] = kind === 'csv' ? ['text/csv', 'csv'] : ['text/html', 'html']
    const href = URL.createObjectURL(new Blob([text], { type: `${type};charset=utf-8` }))
    const [, second] = tablesOf(store.state as JsonObject)
    const part = typeof table === 'object' ? table.name : second && table
    download(href, `${[document.title || tool, part, today].filter(Boolean).join(' ')}.${extension}`)
  },
}

Object.assign(globalThis, { synctoolFormats: formats })
