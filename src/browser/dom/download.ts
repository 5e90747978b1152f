import { element } from './element.ts'

/** A browser may ask where to save before it reads the address. */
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
  const name = `${title || 'state'} ${new Date().toLocaleDateString('sv')}.json`
  // Its address is never freed: this may be the only copy of a device's edits.
  element('a', { href: URL.createObjectURL(file), download: name }).click()
}
