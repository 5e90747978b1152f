import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, sep } from 'node:path'
import { PAGE } from '../../shared/api/listing.ts'
import { isWithin, realPathOf } from '../io/paths.ts'
import { isToolOfItsOwn, type Tool } from './find-tools.ts'
import { namedBy } from './named-files.ts'
import { rememberByFile } from './remember-by-file.ts'
import { signsIn } from './signs-of-data.ts'

/** At the top of a tool's folder. `state.json` is where a classic-recipe server kept its data. */
const PRIVATE_NAME = /^(data|deploy|state\.json.*)[. ]*$/i
const STATE_NAME = /^#?state\.(json|damaged-)/i
const ATTACHMENT_NAME = /^file-[a-z\d]{12}\.\w+$/
/** With the content that we give them, these make their folder a data folder, a part of one, or a deployment's. */
const TELLING_NAME = /^(seal|(device|revoked)-\w{8}|https-.+)\.json$|\.service$/
const SEGMENT_NAME = /^\d{12}.*\.jsonl$/

const tellingNamesIn = rememberByFile((folder) =>
  readdirSync(folder).filter((name) => TELLING_NAME.test(name)),
)
const hasSegments = rememberByFile((folder) => readdirSync(folder).some((name) => SEGMENT_NAME.test(name)))

/**
 * The one rule for what may leave a tool's folder: served, listed, bundled or copied. It goes by what a thing is,
 * since data is copied and renamed. An instance is one look at the folder, and is not to be kept.
 */
export class PublicFiles {
  readonly #folder: string
  readonly #dataFolder: string
  readonly #page: string
  readonly #privateFolders = new Map<string, boolean>()
  #named: ((path: string) => boolean) | undefined

  constructor({ folder, dataFolder }: Omit<Tool, 'name'>, page = PAGE) {
    this.#folder = folder
    this.#dataFolder = realPathOf(dataFolder)
    this.#page = join(folder, page)
  }

  /** The real path of a public file. */
  find(names: string[]): string | undefined {
    try {
      // Both as asked for and as found, since a link may lead anywhere.
      if (!arePublic(names)) return undefined
      const file = realpathSync.native(join(this.#folder, ...names))
      const isPublic = statSync(file).isFile() && !this.hidesFolder(dirname(file)) && !this.#hidesFile(file)
      return isPublic ? file : undefined
    } catch {
      return undefined
    }
  }

  /** Whether nothing at or below this real path is public. */
  hidesFolder(path: string): boolean {
    if (path === this.#dataFolder || !isWithin(path, this.#folder)) return true
    if (path === this.#folder) return false
    const isPrivate =
      this.#privateFolders.get(path) ??
      (this.hidesFolder(dirname(path)) ||
        !this.#hasPublicName(path) ||
        isToolOfItsOwn(path, this.#folder) ||
        isOurFolder(path))
    this.#privateFolders.set(path, isPrivate)
    return isPrivate
  }

  #hidesFile(path: string): boolean {
    if (path === this.#page) return false
    if (!this.#hasPublicName(path)) return true
    const { isSurelyData, isLikelyData, shapes = [] } = signsIn(path) ?? {}
    if (isSurelyData) return true
    const isLikely = isLikelyData || STATE_NAME.test(basename(path)) || this.#isAttachment(path)
    // A page's first state or sample looks just like a copy of the state, except that the page names it.
    if ((!isLikely && !shapes.length) || this.#isNamed(path)) return false
    return isLikely || shapes.some((keys) => this.#fitsState(keys))
  }

  #hasPublicName(path: string): boolean {
    return arePublic(relative(this.#folder, path).split(sep))
  }

  #isAttachment(path: string): boolean {
    const name = basename(path)
    if (!ATTACHMENT_NAME.test(name)) return false
    return basename(dirname(path)) === 'files' || existsSync(join(this.#dataFolder, 'files', name))
  }

  #isNamed(path: string): boolean {
    this.#named ??= namedBy(this.#page)
    return this.#named(path)
  }

  /** Most keys and not all, since a state gains and loses some over time. */
  #fitsState(keys: string[]): boolean {
    const { shapes = [], columns = [] } = signsIn(join(this.#dataFolder, 'state.json')) ?? {}
    const stateKeys = new Set([...(shapes[0] ?? []), ...columns])
    return keys.filter((key) => stateKeys.has(key)).length > keys.length / 2
  }
}

export const findPublicFile = (tool: Tool, names: string[]): string | undefined =>
  new PublicFiles(tool).find(names)

function arePublic(names: string[]): boolean {
  return !PRIVATE_NAME.test(names[0] ?? '') && names.every((name) => name && !name.startsWith('.'))
}

function isOurFolder(folder: string): boolean {
  const isOurs = (name: string): boolean | undefined => signsIn(join(folder, name))?.isSurelyData
  return Boolean(hasSegments(join(folder, 'history')) || tellingNamesIn(folder)?.some(isOurs))
}
