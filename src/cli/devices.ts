import { Fault } from '../sync/fault.ts'
import { type DataOptions, openAccess } from './data-access.ts'
import { plain, print, printJson } from './output.ts'
import { localTime, printTable } from './table.ts'

export function list([unknown]: string[], options: DataOptions): void {
  if (unknown)
    throw new Fault('usage', `"devices ${unknown}" is not a command. Did you mean "devices revoke <id>"?`)
  const devices = openAccess(options).devices()
  const rows = devices.map(({ id, name, paired, lastSeen }) => [
    id,
    localTime(paired),
    localTime(lastSeen),
    name,
  ])
  if (options.json) printJson(devices)
  else if (rows.length) printTable(['ID', 'PAIRED', 'LAST SEEN', 'NAME'], rows)
  else print('No device is paired. Add one: synctool pair')
}

export function revoke(id: string, options: DataOptions): void {
  print(`Signed out ${plain(openAccess(options).revoke(id).name)}.`)
}
