import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BROWSER_FILES } from '../../shared/api/browser-files.ts'
import { isWithin } from '../io/paths.ts'
import { decodePage } from './page-tags.ts'
import { rememberByFile } from './remember-by-file.ts'

const CODE = /\.(html?|m?js|css)$/i
/** A file's name, or a folder's with its slash, at the start of a string or an attribute. */
const REFERENCE = /(?<=["'`(=])(?:[^"'`()<>=\n$?#]{1,200}\.\w+(?=["'`)?#>\s])|[\w./-]{0,200}\w\/(?=["'`$]))/g

const referencesIn = rememberByFile((path) => [...new Set(decodePage(readFileSync(path)).match(REFERENCE))])

/**
 * The paths that a tool's page names, itself or through its other pages, scripts and styles. A folder ends in a
 * separator, and is there if the page makes up names in it, as in `decks/${name}.json`.
 */
export function pathsNamedBy(page: string): Set<string> {
  const root = dirname(page)
  const ours = BROWSER_FILES.map((name) => join(root, name))
  const paths = new Set([page])
  for (const path of paths) {
    if (!CODE.test(path) || ours.includes(path)) continue
    for (const reference of referencesIn(path) ?? []) {
      // A script's import is relative to the script, and its fetch to the page.
      for (const named of [join(dirname(path), reference), join(root, reference)])
        if (isWithin(named, root)) paths.add(named).add(named.replaceAll('%20', ' '))
    }
  }
  return paths
}
