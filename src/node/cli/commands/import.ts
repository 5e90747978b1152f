import { basename } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import { MAX_FILE_BYTES, parseJsonFile, tooLarge } from '../../io/json-text.ts'
import { readBounded } from '../../io/read-bounded.ts'
import { findTool } from '../../tools/find-tools.ts'
import { replaceState } from '../data-access.ts'
import { warnOfMissingFiles } from '../file-warnings.ts'
import { answerFlagIn } from '../flags.ts'
import { confirmReplacement } from '../foreign-state.ts'
import type { AddOptions } from '../import-add.ts'
import { plain, print } from '../terminal/output.ts'

export async function run(file: string, options: AddOptions & { add?: boolean }): Promise<void> {
  const tool = findTool(options.data)
  if (options.add) return (await import('../import-add.ts')).add(tool, file, options)
  const stray = options.dryRun ? '--dry-run' : answerFlagIn(options)
  if (stray)
    throw new Fault('usage', `${stray} goes with --add. Without --add, import replaces the whole state.`)
  const state = await parseState(await readBounded(file, MAX_FILE_BYTES, tooLarge(file)), file)
  await confirmReplacement(tool, state, file)
  const rev = await replaceState(tool, 'import', { state, action: `Imported ${basename(file)}` })
  if (rev === undefined) print(`The state is the same as ${plain(file)} already.`)
  else
    print(
      `Imported ${plain(file)} as revision ${rev}.${rev > 1 ? ` To undo: synctool restore ${rev - 1}` : ''}`,
    )
  warnOfMissingFiles(tool, JSON.stringify(state))
}

async function parseState(bytes: Buffer, file: string): Promise<Json> {
  try {
    return parseJsonFile(bytes, file)
  } catch (error) {
    throw (await import('../import-add.ts')).suggestAdd(bytes, file) ?? error
  }
}
