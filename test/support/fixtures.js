import { cpSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, tempFolder } from './cli.js'

/** What a release wrote, in `test/fixtures/<name>`. */
export function fixture(name) {
  const path = join(ROOT, 'test/fixtures', name)
  return {
    read: (file) => JSON.parse(readFileSync(join(path, file), 'utf8')),
    copyOfTool() {
      const folder = tempFolder()
      cpSync(join(path, 'tool'), folder, { recursive: true })
      return folder
    },
  }
}

/** Runs in a page, and gives it a fixture's browser storage. An array stands for a buffer of those bytes. */
export async function fillStorage({ localStorage: items, indexedDB: databases }) {
  Object.assign(localStorage, items)
  for (const { name, version, store, values } of [databases].flat()) {
    const request = indexedDB.open(name, version)
    request.onupgradeneeded = () => {
      const created = request.result.createObjectStore(store)
      for (const [key, value] of Object.entries(values))
        created.put(Array.isArray(value) ? new Uint8Array(value).buffer : value, key)
    }
    await new Promise((resolve) => request.addEventListener('success', resolve))
    request.result.close()
  }
}
