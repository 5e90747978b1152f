import { lstatSync, mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { KIT, STAND_IN, TABLE_KIT } from '../../shared/api/browser-files.ts'
import { Fault } from '../../shared/fault.ts'
import type { Json } from '../../shared/json.ts'
import { packageFile } from '../io/package-files.ts'
import { realPathOf } from '../io/paths.ts'
import { toolAround } from '../tools/find-tools.ts'
import { formatPristine, PRISTINE_PAGE, PRISTINE_README } from './pristine.ts'
import { readme } from './readme.ts'
import { renderTemplate, type Template } from './templates.ts'
import { slug } from './text.ts'

const GITIGNORE = `# The state, its history and the paired devices are private.
data/
`

export interface NewTool {
  /** What the owner called it. */
  name: string
  folder: string
}

/** Reads the argument of `new`: a name, or a path that ends in one. */
export function placeTool(argument: string): NewTool {
  if (!argument.trim()) throw new Fault('bad-name', 'The name is empty. Give one, as in: synctool new habits')
  // The slash of "</b>" does not mean a folder.
  const isMarkup = /<\/|\/>/.test(argument)
  const folder = resolve(isMarkup ? argument.replaceAll('/', '-') : argument)
  return { name: isMarkup ? argument : basename(folder), folder }
}

export function refuseExisting(folder: string): void {
  if (exists(folder))
    throw new Fault('exists', `${folder} already exists. Choose another name, or move it away.`)
}

export function refuseNesting(folder: string): void {
  const outer = toolAround(realPathOf(folder))
  if (!outer) return
  throw new Fault(
    'nested',
    `${folder} would lie inside the tool ${outer}, and a tool cannot hold another. Make it beside that one, in ${dirname(outer)}.`,
  )
}

export const newToolId = (name: string): string => `${slug(name) || 'tool'}-${randomSuffix()}`

/** "book-club" becomes "Book club". A name that was typed with more care stays as it is. */
export function titleOf(name: string): string {
  if (!/^[a-z][a-z\d_-]*$/.test(name)) return name
  return name.charAt(0).toUpperCase() + name.slice(1).replace(/[_-]+/g, ' ').trimEnd()
}

/** The package's files that lie beside a page, for a double-click and for an editor. */
export function copiedFiles(isOwnPage = false): Record<string, Buffer> {
  const names = isOwnPage
    ? [STAND_IN, 'synctool.js']
    : ['synctool.d.ts', 'synctool.js', KIT, 'synctool-kit.css', 'synctool-formats.js', TABLE_KIT]
  return Object.fromEntries(names.map((name) => [name, readFileSync(packageFile(`dist/browser/${name}`))]))
}

export function writeTool({ name, folder }: NewTool, template: Template, title: string, state?: Json): void {
  const page = renderTemplate(template, title, newToolId(name))
  const files = {
    'README.md': readme(title),
    ...copiedFiles(),
    [PRISTINE_PAGE]: formatPristine(template, page),
    [PRISTINE_README]: readme(title),
    // The store takes this in when it is first opened.
    ...(state && { 'data/state.json': `${JSON.stringify(state, null, 2)}\n` }),
    'index.html': page,
  }
  writeFolder(folder, Object.entries(files))
}

/** Makes the whole folder, or leaves nothing behind. The page must come last, since it is what makes the folder a tool. */
export function writeFolder(folder: string, files: Iterable<[string, string | Buffer]>): void {
  const made: string[] = []
  try {
    for (const path of [...missingParents(folder), folder]) {
      mkdirSync(path)
      made.unshift(path)
    }
    for (const [file, content] of [['.gitignore', GITIGNORE] as const, ...files]) {
      mkdirSync(join(folder, dirname(file)), {
        recursive: true,
        mode: file.startsWith('data/') ? 0o700 : 0o777,
      })
      writeFileSync(join(folder, file), content)
    }
  } catch (error) {
    for (const path of made) {
      if (path === folder) rmSync(path, { recursive: true })
      else rmdirSync(path)
    }
    // A failed write does not say where it was.
    ;(error as NodeJS.ErrnoException).path ??= folder
    throw error
  }
}

/** A dangling symbolic link counts too. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined
}

function missingParents(path: string): string[] {
  const parent = dirname(path)
  return exists(parent) ? [] : [...missingParents(parent), parent]
}

/** An id tells tools apart and is no secret, so it need not pay for loading `node:crypto`. */
function randomSuffix(): string {
  return Array.from({ length: 6 }, () => Math.floor(Math.random() * 36).toString(36)).join('')
}
