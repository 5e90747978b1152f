import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BROWSER_FILES } from '../../shared/api/browser-files.ts'
import { isWithin } from '../io/paths.ts'
import { decodePage } from './page-tags.ts'
import { rememberByFile } from './remember-by-file.ts'

const CODE = /\.(html?|m?js|css)$/i
/** A file's name at the start of a string or an attribute. What the page saves is not what it loads. */
const NAME = /(?<=["'`(=])(?<!download\s?=\s?["'`]?)[^"'`()<>=\n$?#]{1,200}\.\w+(?=["'`)?#>\s])/g
/** A name that is made up, with its start and its end: `words-${language}.json`, or 'decks/' + name. */
const MADE_UP =
  /(?<!download\s?=\s?)["'`]([\w./-]{0,200}[\w/-])(?:\$\{[^}]{1,80}\}([\w.-]*)|["'`]\s*\+\s*[\w$.[\]]+(?:\s*\+\s*["'`]([\w.-]+))?|(?<=\/)["'`])/g

const referencesIn = rememberByFile((path) => {
  const text = decodePage(readFileSync(path))
  const madeUp = Array.from(text.matchAll(MADE_UP), ([, start = '', end, other]) => ({
    start,
    end: end ?? other ?? '',
  }))
  return {
    names: [...new Set(text.match(NAME))],
    madeUp: madeUp.filter(({ start, end }) => /\w\//.test(start) || /\.\w/.test(end)),
  }
})

/** Whether a tool's page names a path, itself or through its other pages, scripts and styles. */
export function namedBy(page: string): (path: string) => boolean {
  const root = dirname(page)
  const ours = BROWSER_FILES.map((name) => join(root, name))
  const paths = new Set([page])
  const patterns: { start: string; end: string }[] = []
  for (const path of paths) {
    const references = CODE.test(path) && !ours.includes(path) && referencesIn(path)
    if (!references) continue
    // A script's import is relative to the script, and its fetch to the page.
    const placesOf = (name: string): string[] =>
      [join(dirname(path), name), join(root, name)].filter((place) => isWithin(place, root))
    for (const named of references.names.flatMap(placesOf)) paths.add(named).add(named.replaceAll('%20', ' '))
    for (const { start, end } of references.madeUp)
      patterns.push(...placesOf(start).map((place) => ({ start: place, end })))
  }
  return (path) =>
    paths.has(path) ||
    patterns.some(
      ({ start, end }) =>
        path.startsWith(start) && path.endsWith(end) && dirname(path) === dirname(`${start}x`),
    )
}
