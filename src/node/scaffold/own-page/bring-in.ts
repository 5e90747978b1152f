import { mkdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ALL_KEYS, LOCAL_KEYS_TAG } from '../../../shared/api/browser-files.ts'
import { PAGE } from '../../../shared/api/listing.ts'
import { Fault } from '../../../shared/fault.ts'
import { decodePage, readPageInfo } from '../../tools/page-tags.ts'
import { copiedFiles, type NewTool, newToolId, refuseExisting, writeFolder } from '../tool-folder.ts'
import { readIfPresent, replaceFile } from '../upgrade/text-file.ts'
import { examine } from './findings.ts'
import { HTML } from './holds-page.ts'
import { hasOurLines, withOurLines } from './lines.ts'
import { readSource } from './source-files.ts'

export interface BroughtIn {
  /** How many files came with the page. */
  others: number
  /** Where the replaced files are kept, if the tool was there already. */
  keptIn?: string
  findings: string[]
}

/** Makes a tool of the owner's own page. Where the tool came that way before, it keeps its id and its data. */
export function bringPageIn(tool: NewTool, from: string): BroughtIn {
  const present = readIfPresent(join(tool.folder, PAGE))
  const before = present && hasOurLines(present) ? readPageInfo(present) : undefined
  if (!before) refuseExisting(tool.folder)
  const source = readSource(from)
  const page = source.files.get(PAGE) as Buffer
  if (/\bsynctool\.open\(/.test(decodePage(page)))
    throw new Fault(
      'bad-flag',
      `${from} uses synctool's client already. Put it in a folder as ${PAGE}, and serve that.`,
    )

  const { isClassic, lines } = examine(source)
  const id = before?.id ?? newToolId(tool.name)
  // A page that posts its state keeps only a copy in localStorage.
  const chosen = before?.meta.get(LOCAL_KEYS_TAG)
  const localKeys = isClassic ? ALL_KEYS : chosen === ALL_KEYS ? undefined : chosen
  const files = new Map(Object.entries(copiedFiles(true)))
  // The server takes this in at its first start.
  if (!before && isClassic && source.state) files.set('state.json', source.state)
  for (const [name, bytes] of source.files)
    files.set(name, isWholePage(name, bytes) ? withOurLines(bytes, name, id, localKeys) : bytes)

  const result = { others: source.files.size - 1, findings: lines }
  if (before) return { ...result, keptIn: replaceFiles(tool.folder, files) }
  writeFolder(tool.folder, files)
  return result
}

/** A script may load a piece of markup, which must stay as it is. */
function isWholePage(name: string, bytes: Buffer): boolean {
  return (
    name === PAGE || (HTML.test(name) && /<(!doctype|html|head|body|script)[\s>]/i.test(decodePage(bytes)))
  )
}

function replaceFiles(folder: string, files: Map<string, Buffer>): string {
  const keptIn = `.synctool/before-${new Date().toISOString().replace(/\D/g, '')}`
  const put = (name: string, bytes: Buffer): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    replaceFile(join(folder, name), bytes)
  }
  for (const [name, bytes] of files) {
    const old = readIfPresent(join(folder, name))
    if (old && (name === PAGE || !old.equals(bytes))) put(`${keptIn}/${name}`, old)
    if (!old?.equals(bytes)) put(name, bytes)
  }
  return keptIn
}
