import { createReadStream, statSync } from 'node:fs'
import { basename } from 'node:path'
import { MAX_FILE_BYTES, parseJsonFile, tooLarge } from '../io/json-text.ts'
import { findTool } from '../site/find-tools.ts'
import { Fault } from '../sync/fault.ts'
import { type DataOptions, replaceState } from './data-access.ts'
import { plain, print } from './output.ts'

export async function run(file: string, options: DataOptions): Promise<void> {
  const tool = findTool('.', options.data)
  const state = parseJsonFile(await readBounded(file), file)
  const rev = await replaceState(tool, 'import', { state, action: `Imported ${basename(file)}` })
  if (rev === undefined) print(`The state is the same as ${plain(file)} already.`)
  else
    print(
      `Imported ${plain(file)} as revision ${rev}.${rev > 1 ? ` To undo: synctool restore ${rev - 1}` : ''}`,
    )
}

/** A pipe has no size to check first, so the limit is also kept while reading. */
async function readBounded(file: string): Promise<Buffer> {
  const stats = statSync(file)
  if (stats.isDirectory()) throw new Fault('usage', `${file} is a folder. Name a JSON file.`)
  if (stats.size > MAX_FILE_BYTES) throw tooLarge(file)
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of createReadStream(file)) {
    size += chunk.length
    if (size > MAX_FILE_BYTES) throw tooLarge(file)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}
