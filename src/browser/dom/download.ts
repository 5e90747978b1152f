import { element } from './element.ts'

const KEEP_ADDRESS_MS = 60_000

/** Saves what lies at a blob's address as a file, and then frees that address. */
export function download(href: string, name: string): void {
  element('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS)
}

/** Saves a state as a file that `import` reads. */
export function downloadState(state: unknown, title: string): void {
  const file = new Blob([`${JSON.stringify(state, null, 2)}\n`], { type: 'application/json' })
  // Swedish writes the local date as YYYY-MM-DD.
  download(URL.createObjectURL(file), `${title || 'state'} ${new Date().toLocaleDateString('sv')}.json`)
}
