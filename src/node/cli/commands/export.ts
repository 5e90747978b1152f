import { randomUUID } from 'node:crypto'
import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { isObject, type Json } from '../../../shared/json.ts'
import { DAY_MS } from '../../../shared/time.ts'
import { realPathOf } from '../../io/paths.ts'
import { renamePatiently } from '../../io/rename.ts'
import { layOut } from '../../store/state-file/layout.ts'
import { findTool, type Tool } from '../../tools/find-tools.ts'
import { kindOf } from '../../tools/tool-kind.ts'
import { type DataOptions, readData } from '../data-access.ts'
import { warnOfFilesLeftBehind } from '../file-warnings.ts'
import { localTime, today } from '../local-time.ts'
import { checkOut } from '../out-file.ts'
import { kilobytes, plain, print, printJson, warn } from '../terminal/output.ts'

interface Options extends DataOptions {
  csv?: boolean
  bookmarks?: boolean
  table?: string
  out?: string
}

export async function run(options: Options): Promise<void> {
  const tool = findTool(options.data)
  const out = options.out === undefined ? undefined : resolve(options.out)
  if (out) checkOut(out, tool)
  if (options.table !== undefined && !(options.csv && kindOf(tool) === 'table'))
    throw new Fault('usage', '--table goes with --csv, in a table tool.')
  const state = await readData(tool, 'export', ({ head, history }) => {
    if (options.csv && isObject(head.state) && head.state.recurring && kindOf(tool) === 'budget')
      warnOfClock(history.revisions().next().value?.time)
    return head.state
  })
  const table = options.csv || options.bookmarks ? await convert(state, tool, options) : undefined
  if (out) {
    const bytes = table === undefined ? layOut(state) : Buffer.from(table)
    mkdirSync(dirname(out), { recursive: true })
    // A pipe or a device can only be written to.
    if (statSync(out, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(out, bytes)
    else {
      replaceFile(realPathOf(out), bytes)
      print(`Wrote ${plain(out)} (${kilobytes(bytes.length)})`)
    }
  } else if (table === undefined) printJson(state)
  else process.stdout.write(process.stdout.isTTY ? table.split(/\r?\n/).map(plain).join('\n') : table)
  warnOfFilesLeftBehind(tool, JSON.stringify(state))
}

/** Recurring entries are worked out up to today. Whether the clock or the last edit is wrong cannot be known. */
function warnOfClock(lastEdit = ''): void {
  const days = (Date.now() - Date.parse(lastEdit)) / DAY_MS
  if (days < -1 || days > 365)
    warn(
      `Recurring entries are exported up to ${today()}, but the last edit is dated ${localTime(lastEdit)}. Check this computer's clock.`,
    )
}

async function convert(state: Json, tool: Tool, { csv, table }: Options): Promise<string> {
  const kind = kindOf(tool)
  const object = isObject(state) ? state : { rows: state }
  if (csv) return (await import('../../../shared/formats/export.ts')).exportCsv(kind, object, today(), table)
  if (kind !== 'reading') throw new Fault('usage', 'Only a reading tool has bookmarks. Use --csv.')
  return (await import('../../../shared/formats/reading/bookmarks.ts')).exportBookmarks(object)
}

/** A failure must not cost the last export of that name. */
function replaceFile(path: string, bytes: Buffer): void {
  const temporary = join(dirname(path), `.synctool-${randomUUID()}`)
  try {
    writeFileSync(temporary, bytes, { flush: true, mode: statSync(path, { throwIfNoEntry: false })?.mode })
    renamePatiently(temporary, path)
  } catch (error) {
    rmSync(temporary, { force: true })
    throw Object.assign(error as Error, { path })
  }
}
