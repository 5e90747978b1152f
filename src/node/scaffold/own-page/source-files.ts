import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, posix, resolve } from 'node:path'
import { BROWSER_FILES } from '../../../shared/api/browser-files.ts'
import { PAGE } from '../../../shared/api/listing.ts'
import { Fault } from '../../../shared/fault.ts'
import { isWithin } from '../../io/paths.ts'
import { decodePage } from '../../tools/page-tags.ts'
import { PublicFiles } from '../../tools/public-files.ts'
import { HTML, NEEDS_BUILD } from './holds-page.ts'

export const CODE = /\.(html?|m?js|css)$/i
const NAMES_FILES = /\.(html?|m?js|css|webmanifest)$|manifest\.json$/i
/** Whatever stands between quotes or brackets, or behind a "=", may be a file's name. */
const MAYBE_PATH = /(?<=["'`(=]|,\s)[^"'`()<>=,\n]{1,200}/g
const LOADING_TAG = /<(script|link|img)\b[^<>]*?\s(?:src|href)\s*=\s*["']([^"'<>{}$+]+)["'][^<>]*>/gi
const CLASSIC_STATES = ['data/state.json', 'state.json']

export interface SourceFiles {
  /** By their paths in the tool's folder. */
  files: Map<string, Buffer>
  /** The files that a page's tags name, and that cannot come along. */
  missing: string[]
  /** The state that a classic-recipe server kept beside the page. */
  state?: Buffer
}

/** Reads a page, or a folder with one, and the files that it needs. Nothing outside the page's own folder is read. */
export function readSource(argument: string): SourceFiles {
  const path = resolve(argument)
  const stats = statSync(path)
  const root = realpathSync(stats.isDirectory() ? path : dirname(realpathSync(path)))
  const main = stats.isDirectory() ? mainPageIn(root) : basename(realpathSync(path))
  if (NEEDS_BUILD.test(main)) throw needsBuild(main)
  if (!HTML.test(main))
    throw new Fault(
      'bad-flag',
      `${path} is not a page. --from takes an .html file, a folder with one, or a spreadsheet.`,
    )

  const isFile = (name: string): boolean => {
    try {
      const real = realpathSync(join(root, name))
      return isWithin(real, root) && statSync(real).isFile()
    } catch {
      return false
    }
  }
  const publicFiles = new PublicFiles({ folder: root, dataFolder: join(root, 'data') }, main)
  const mayCome = (name: string): boolean =>
    !BROWSER_FILES.includes(name) &&
    (name !== PAGE || name === main) &&
    publicFiles.find(name.split('/')) !== undefined
  const below = stats.isDirectory() ? namesBelow(root, publicFiles) : []
  const names = new Set([main, ...below.filter(mayCome)])
  const files = new Map<string, Buffer>()
  const missing = new Set(
    below.filter(
      (name) => /^[^.].*\.(json|csv)$/.test(name) && !CLASSIC_STATES.includes(name) && !mayCome(name),
    ),
  )
  /** A loader may look for modules beside the script that started it. */
  const bases = new Set(['.'])
  for (const name of names) {
    const bytes = readFileSync(join(root, name))
    files.set(name, bytes)
    if (!NAMES_FILES.test(name)) continue
    const [text, folder] = [decodePage(bytes), posix.dirname(name)]
    if (/\.m?js$/.test(name) && !name.startsWith('node_modules/')) bases.add(folder)
    for (const reference of new Set(text.match(MAYBE_PATH)))
      for (const found of placesOf(reference, [folder, ...bases]).filter(mayCome)) names.add(found)
    for (const [tag, kind, reference = ''] of HTML.test(name) ? text.matchAll(LOADING_TAG) : []) {
      if (/^([a-z]+:|\/\/|#)|synctool/i.test(reference)) continue
      if (name === main && kind === 'script' && NEEDS_BUILD.test(reference) && !/babel/.test(tag))
        throw needsBuild(reference)
      if (!placesOf(reference, [folder]).some(mayCome)) missing.add(reference)
    }
  }
  // Under its own name too, if another file links to it.
  const page = files.get(main) as Buffer
  if (![...files].some(([name, bytes]) => CODE.test(name) && bytes.includes(main))) files.delete(main)
  files.delete(PAGE)
  files.set(PAGE, page)
  const state = CLASSIC_STATES.find(isFile)
  return { files, missing: [...missing], state: state ? readFileSync(join(root, state)) : undefined }
}

function placesOf(reference: string, folders: string[]): string[] {
  const path = reference
    .trim()
    .replace(/[?#].*|\s+\d+[wx]$/, '')
    .replace(/^\w+!/, '')
  if (!/^[^\0:]*[./][^\0:]*$|^[\w-]+$/.test(path)) return []
  const decoded = path.replace(/(%[\dA-F]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll('%', ''), 'hex').toString(),
  )
  const places = path.startsWith('/')
    ? [posix.join('.', decoded)]
    : folders.map((folder) => posix.join(folder, decoded))
  // A bare word names a file only as a module does.
  return places.flatMap((place) => (/\.\w+$/.test(path) ? [place, `${place}.js`] : [`${place}.js`]))
}

function mainPageIn(folder: string): string {
  const names = readdirSync(folder)
  const pages = names.filter((name) => HTML.test(name))
  if (pages.includes(PAGE)) return PAGE
  if (pages.length === 1) return pages[0] as string
  if (pages.length)
    throw new Fault(
      'bad-flag',
      `${folder} has several pages and no ${PAGE}. Give --from the first one: ${pages.join(', ')}.`,
    )
  const source = names.find((name) => NEEDS_BUILD.test(name) || name === 'package.json')
  throw source ? needsBuild(folder) : new Fault('bad-flag', `${folder} has no .html file.`)
}

function namesBelow(root: string, publicFiles: PublicFiles, parents: string[] = []): string[] {
  return readdirSync(join(root, ...parents), { withFileTypes: true }).flatMap((entry) => {
    const path = [...parents, entry.name]
    if (!entry.isDirectory()) return path.join('/')
    const isLeftOut = entry.name === 'node_modules' || publicFiles.hidesFolder(join(root, ...path))
    return isLeftOut ? [] : namesBelow(root, publicFiles, path)
  })
}

function needsBuild(what: string): Fault {
  return new Fault(
    'needs-build',
    `${what} needs a build step, and synctool has none. Build it and give --from the result, or ask for it as one plain HTML file.`,
  )
}
