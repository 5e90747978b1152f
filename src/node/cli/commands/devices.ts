import { Fault } from '../../../shared/fault.ts'
import { describeReach, withPresentNames } from '../../access/reach.ts'
import type { DataOptions } from '../data-access.ts'
import { localTime } from '../local-time.ts'
import { knownTools, openAccess, openAccessFor, type ReachOptions } from '../open-access.ts'
import { plain, print, printJson } from '../terminal/output.ts'
import { printTable } from '../terminal/table.ts'

export function list([unknown]: string[], options: DataOptions): void {
  if (unknown)
    throw new Fault(
      'usage',
      `"devices ${unknown}" is not a command. Did you mean "devices revoke <id>" or "devices add <name>"?`,
    )
  const tools = knownTools(options)
  const devices = openAccess(options)
    .devices()
    .map((device) => ({ ...device, reach: withPresentNames(device.reach, tools) }))
  const rows = devices.map(({ id, name, paired, lastSeen, reach }) => [
    id,
    localTime(paired),
    localTime(lastSeen),
    describeReach(reach),
    name,
  ])
  if (options.json) printJson(devices)
  else if (rows.length) printTable(['ID', 'PAIRED', 'LAST SEEN', 'REACH', 'NAME'], rows)
  else print('No device is paired. Add one: synctool pair')
}

/** Prints the token alone, so that a shell can take it. */
export function add(name: string, options: ReachOptions): void {
  if (!name.trim()) throw new Fault('usage', 'Give the device a name, such as: synctool devices add backup')
  const { access, reach } = openAccessFor(options)
  const token = access.add(name, reach)
  if (options.json) printJson({ token })
  else print(token)
}

export function revoke(id: string, options: DataOptions): void {
  print(`Signed out ${plain(openAccess(options).revoke(id).name)}.`)
}
