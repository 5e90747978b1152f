import { readFileSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { isBookmarks } from '../../../shared/formats/reading/is-bookmarks.ts'

export const HTML = /\.html?$/i
export const NEEDS_BUILD = /\.([jt]sx|ts|vue|svelte)$/i

/** Whether `--from` names a page, or a folder with one, and not data. An export of bookmarks is HTML too. */
export function holdsPage(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats) throw new Fault('bad-flag', `There is no file or folder ${resolve(path)}.`)
  if (stats.isDirectory() || NEEDS_BUILD.test(path) || /\.(m?js|css)$/i.test(path)) return true
  if (!HTML.test(path)) return false
  const text = readFileSync(path, 'latin1')
  return !isBookmarks(text.slice(0, 8192)) || /<script/i.test(text.replace(/<dd>.*|="[^"]*"/gi, ''))
}
