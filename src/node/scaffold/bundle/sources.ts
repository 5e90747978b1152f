import { existsSync, readFileSync, statSync } from 'node:fs'
import { relative, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { getMimeType } from 'hono/utils/mime'
import { BROWSER_FILES } from '../../../shared/api/browser-files.ts'
import { UNKNOWN_TYPE } from '../../io/media-types.ts'
import { packageFile } from '../../io/package-files.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import type { Tool } from '../../tools/find-tools.ts'
import { pageIn } from '../../tools/find-tools.ts'
import { PublicFiles } from '../../tools/public-files.ts'

export interface Source {
  path: string
  /** The path within the tool's folder. */
  name: string
  bytes: Buffer
}

export const CLIENT = 'synctool.js'
const NEVER_AN_ASSET = /[/\\](index\.html|synctool\.(js|d\.ts))$/

/** Whether a reference names a file beside the page, as opposed to another host or a part of the page. */
export const isLocal = (reference: string): boolean => !/^\s*([a-z][a-z\d+.-]*:|\/\/|#|\?|$)/i.test(reference)

export const callsTransfer = (code: string): boolean => /\b(transfer|tables)\(/.test(code)

/** The only door to a tool's files while bundling: what is private or outside the folder does not pass. */
export class Sources {
  /** What the bundle lacks and why: a line for each reference. */
  readonly gaps = new Map<string, string>()
  usesClient = false
  /** Whether one of the tool's own scripts imports and exports. */
  usesTransfer = false
  readonly #tool: Tool
  readonly #publicFiles: PublicFiles
  readonly #open = new Set<string>()

  constructor(tool: Tool) {
    this.#tool = tool
    this.#publicFiles = new PublicFiles(tool)
  }

  /** Passes the file that `reference` names in the file `from` to `convert`, or notes why it cannot. */
  inline<T>(reference: string, from: string, convert: (source: Source) => T): T | undefined {
    if (/^\s*(https?:)?\/\//i.test(reference))
      return this.skip(reference, 'it is on another site, and needs the network')
    if (!isLocal(reference)) return undefined
    const path = this.#locate(reference, from)
    if (path === undefined) return this.skip(reference, 'it is not a valid path')
    const name = relative(this.#tool.folder, path)
    if (BROWSER_FILES.includes(name)) {
      this.usesClient ||= name === CLIENT
      return convert({ path, name, bytes: readFileSync(packageFile(`dist/browser/${name}`)) })
    }
    const obstacle = this.#open.has(path)
      ? 'it imports itself, through other files or directly'
      : this.#obstacle(path)
    if (obstacle) return this.skip(reference, obstacle)
    this.#open.add(path)
    const bytes = readFileSync(path)
    this.usesTransfer ||= /\.m?js$/i.test(name) && callsTransfer(bytes.toString())
    const result = convert({ path, name, bytes })
    this.#open.delete(path)
    return result
  }

  /** The file as a `data:` URL, unchanged. */
  embed(reference: string, from: string): string | undefined {
    const fragment = /#.*/.exec(reference)?.[0] ?? ''
    return this.inline(reference, from, ({ name, bytes }) => {
      return dataUrl(getMimeType(name.toLowerCase()) ?? UNKNOWN_TYPE, bytes) + fragment
    })
  }

  /** Whether `reference`, as the page would read it, names a file that a bundle could hold. */
  isAsset(reference: string): boolean {
    if (!isLocal(reference)) return false
    const path = this.#locate(reference, pageIn(this.#tool.folder))
    return path !== undefined && !NEVER_AN_ASSET.test(path) && !this.#obstacle(path)
  }

  skip(reference: string, reason: string): undefined {
    if (!this.gaps.has(reference)) this.gaps.set(reference, `"${reference}" is not in the bundle: ${reason}.`)
  }

  #locate(reference: string, from: string): string | undefined {
    const typed = reference.trim()
    // A server has the tool's folder for its root.
    const base = pathToFileURL(typed.startsWith('/') ? this.#tool.folder + sep : from)
    try {
      return fileURLToPath(new URL(typed.replace(/^\//, './'), base))
    } catch {
      return undefined
    }
  }

  #obstacle(path: string): string | undefined {
    const { folder } = this.#tool
    if (this.#publicFiles.find(relative(folder, path).split(sep))) return undefined
    if (!isWithin(realPathOf(path), folder)) return "it lies outside the tool's folder. Move it inside"
    if (!existsSync(path) || !statSync(path).isFile()) return 'there is no such file'
    return 'data and its copies, deploy/ and dotfiles are private'
  }
}

export function dataUrl(type: string, content: Buffer | string): string {
  return `data:${type.replaceAll(' ', '')};base64,${Buffer.from(content).toString('base64')}`
}
