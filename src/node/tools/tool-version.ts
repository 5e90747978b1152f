import { type Dirent, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { BROWSER_FILES, OPTIONAL_FILES } from '../../shared/api/browser-files.ts'
import { PAGE, type Tags } from '../../shared/api/listing.ts'
import { hashOf } from '../io/hash.ts'
import { packageFile } from '../io/package-files.ts'
import type { Tool } from './find-tools.ts'
import { decodePage } from './page-tags.ts'
import { PublicFiles } from './public-files.ts'

const CODE = /\.(html?|m?js|css|wasm)$/i
/** For people and editors. No page loads these. */
const NOT_FOR_PAGES = /^readme\.md$|\.(ts|map|bak|orig|swp|tmp)$|~$/i
/** The server answers these itself, whatever the folder holds. */
const TAKEN = /^(api\/|_sync\/|synctool-worker\.js$)/
/** Every device downloads all of a version, so a folder of photos must not become one. */
const MAX_FILES = 300
const MAX_TOTAL_BYTES = 16 * 1024 * 1024
const MAX_OTHER_BYTES = 4 * 1024 * 1024
const MAX_OTHER_FILE_BYTES = 512 * 1024
const MAX_ENTRIES_SEEN = 2000
const SETTLE_MS = 80
const SETTLE_ROUNDS = 5

interface Found {
  name: string
  path: string
  size: number
  stamp: string
}

export const tagOf = (content: Buffer | string): string => hashOf(content).slice(0, 16)

/** Whether a file is code that a version has room for. */
export const isCode = (name: string, size: number): boolean => CODE.test(name) && size <= MAX_TOTAL_BYTES

/** The files that make up a tool's present version: its page, the package's files, its code and its small assets. */
export class ToolVersion {
  readonly #tool: Tool
  #tags: Tags = {}
  #stamp = ''
  #tagsByStamp = new Map<string, string>()

  constructor(tool: Tool) {
    this.#tool = tool
  }

  /** Waits out a save that is under way: an editor empties a file first, and "save all" writes several. */
  async settled(): Promise<Tags> {
    let found = findFiles(this.#tool)
    for (let round = 0; this.#stamp && stampOf(found) !== this.#stamp && round < SETTLE_ROUNDS; round++) {
      const before = stampOf(found)
      await sleep(SETTLE_MS)
      found = findFiles(this.#tool)
      if (stampOf(found) === before) break
    }
    // Without a page there is no new version, and a device must not trade its copy for none.
    if (stampOf(found) !== this.#stamp && found.some(({ name, size }) => name === PAGE && size))
      this.#read(found)
    return this.#tags
  }

  async includes(name: string): Promise<boolean> {
    return Object.hasOwn(this.#tags, name) || Object.hasOwn(await this.settled(), name)
  }

  #read(found: Found[]): void {
    const known = this.#tagsByStamp
    const tags: [string, string][] = []
    this.#tagsByStamp = new Map()
    for (const { name, path, stamp } of found) {
      try {
        if (OPTIONAL_FILES.includes(name) && !isNamed(name, found)) continue
        const tag = known.get(stamp) ?? tagOf(readFileSync(path))
        this.#tagsByStamp.set(stamp, tag)
        tags.push([name, tag])
      } catch {
        // Just removed, or not ours to read. A request for it says which.
      }
    }
    this.#tags = Object.fromEntries(tags)
    this.#stamp = stampOf(found)
  }
}

function isNamed(name: string, found: Found[]): boolean {
  const pages = found.filter((file) => /\.html?$/i.test(file.name))
  return pages.some(({ path }) => decodePage(readFileSync(path)).includes(name))
}

function stampOf(found: Found[]): string {
  return found.map(({ stamp }) => stamp).join('\n')
}

function findFiles(tool: Tool): Found[] {
  const publicFiles = new PublicFiles(tool)
  const names = namesIn(tool.folder, publicFiles).filter(
    (name) => name !== PAGE && !TAKEN.test(name) && !BROWSER_FILES.includes(name),
  )
  const own = (name: string): Found[] => describe(name, publicFiles.find(name.split('/')))
  const files = [
    ...own(PAGE),
    ...BROWSER_FILES.flatMap((name) => describe(name, packageFile(`dist/browser/${name}`))),
  ]
  let room = MAX_TOTAL_BYTES
  const take = (candidates: string[], largest: number): void => {
    for (const file of candidates.slice(0, MAX_FILES - files.length).flatMap(own)) {
      if (file.size > Math.min(room, largest)) continue
      room -= file.size
      files.push(file)
    }
  }
  take(
    names.filter((name) => CODE.test(name)),
    Infinity,
  )
  room = Math.min(room, MAX_OTHER_BYTES)
  take(
    names.filter((name) => !CODE.test(name)),
    MAX_OTHER_FILE_BYTES,
  )
  return files
}

function describe(name: string, path: string | undefined): Found[] {
  const stats = path && statSync(path, { throwIfNoEntry: false })
  if (!stats) return []
  return [
    {
      name,
      path,
      size: stats.size,
      stamp: `${name} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
    },
  ]
}

/** Those nearest to the top come first. */
function namesIn(folder: string, publicFiles: PublicFiles): string[] {
  const names: string[] = []
  const folders: string[][] = [[]]
  let seen = 0
  for (const parents of folders) {
    for (const entry of entriesOf(join(folder, ...parents))) {
      if (++seen > MAX_ENTRIES_SEEN) return names
      const path = [...parents, entry.name]
      if (entry.name.startsWith('.') || NOT_FOR_PAGES.test(entry.name)) continue
      if (!entry.isDirectory()) names.push(path.join('/'))
      else if (entry.name !== 'node_modules' && !publicFiles.hidesFolder(join(folder, ...path)))
        folders.push(path)
    }
  }
  return names
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))
  } catch {
    return []
  }
}
