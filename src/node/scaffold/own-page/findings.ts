import { decodePage } from '../../tools/page-tags.ts'
import { CODE, type SourceFiles } from './source-files.ts'

const UNSYNCED: [string, RegExp][] = [
  ['IndexedDB', /\bindexedDB\b|\b(Dexie|localforage|idb-keyval)\b/],
  ['cookies', /\bdocument\.cookie\b/],
  ['sessionStorage', /\bsessionStorage\b/],
]
const LOADED_FROM =
  /(?:<(?:script|link|img|iframe)\b[^<>]*?\s(?:src|href)\s*=\s*|\b(?:import|from|fetch|url)\s*\(?\s*)["'`]?(?:https?:)?\/\/([a-z\d][a-z\d.-]*)/gi

const OTHER_HOST = /https?:\/\/(?!localhost)[^\s"'`]+/g

export interface Findings {
  /** Whether it gets and posts `api/state`. */
  isClassic: boolean
  /** What to tell the owner. */
  lines: string[]
}

/** What a page keeps where, as far as its text tells. */
export function examine({ files, missing }: SourceFiles): Findings {
  const texts = (isWanted: (name: string) => boolean): string =>
    [...files]
      .flatMap(([name, bytes]) => (CODE.test(name) && isWanted(name) ? decodePage(bytes) : []))
      .join('\n')
  // A library mentions every kind of storage that it could use.
  const [all, own] = [texts(() => true), texts((name) => !/node_modules\/|\.min\./.test(name))]
  const isClassic = /\bapi\/state\b/.test(own.replace(OTHER_HOST, ''))
  const kinds = [
    /\blocalStorage\b/.test(all) && 'localStorage',
    /\bwindow\.storage\b/.test(own) && 'window.storage',
  ]
  const synced = isClassic ? 'what it posts to api/state' : kinds.filter(Boolean).join(' and ')
  const unsynced = UNSYNCED.filter(([, mark]) => mark.test(own)).map(([name]) => name)
  const hosts = [...new Set([...own.matchAll(LOADED_FROM)].map(([, host]) => host?.toLowerCase()))]
  const lines = [
    synced
      ? `Syncs: ${synced}.`
      : 'No use of localStorage was found in it. Only what a script puts there will sync.',
    unsynced.length > 0 && `Does not sync: ${unsynced.join(', ')}.`,
    hosts.length > 0 && `Loads from other hosts: ${hosts.join(', ')}.`,
    missing.length > 0 &&
      `Not copied, as they are missing, private or outside its folder: ${missing.join(', ')}.`,
    'All that it stores, a password or key too, will lie in data/state.json as plain text.',
  ]
  return { isClassic, lines: lines.filter((line) => line !== false) }
}
