import { findTool } from '../../tools/find-tools.ts'
import { type DataOptions, readData } from '../data-access.ts'
import { localTime } from '../local-time.ts'
import { print, printJson } from '../terminal/output.ts'
import { printTable } from '../terminal/table.ts'

export async function run(options: DataOptions): Promise<void> {
  const revisions = await readData(findTool(options.data), 'history', (store) => [
    ...store.history.revisions(),
  ])
  if (options.json)
    return printJson(revisions.map(({ rev, time, device, summary }) => ({ rev, time, device, summary })))
  if (!revisions.length) return print('No revisions yet.')
  printTable(
    ['REV', 'TIME', 'DEVICE', 'SUMMARY'],
    revisions.map(({ rev, time, device, summary }) => [String(rev), localTime(time), device, summary]),
  )
}
