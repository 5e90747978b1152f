import { Fault } from '../../../shared/fault.ts'
import { findTool } from '../../tools/find-tools.ts'
import { type DataOptions, readData, replaceState } from '../data-access.ts'
import { print } from '../terminal/output.ts'

export async function run(revText: string, options: DataOptions): Promise<void> {
  if (!/^\d+$/.test(revText))
    throw new Fault('usage', `"${revText}" is not a revision number. "synctool history" lists them.`)
  const tool = findTool(options.data)
  const wanted = Number(revText)
  const state = await readData(tool, 'restore', (store) => store.history.requireStateAt(wanted))
  const rev = await replaceState(tool, 'restore', { state, action: `Restored revision ${wanted}` })
  if (rev === undefined) print(`The state is the same as revision ${wanted} already.`)
  else print(`Restored revision ${wanted} as revision ${rev}. To undo: synctool restore ${rev - 1}`)
}
