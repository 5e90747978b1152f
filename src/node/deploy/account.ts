import { spawnSync } from 'node:child_process'
import { statSync } from 'node:fs'
import { Fault } from '../../shared/fault.ts'
import type { Tool } from '../tools/find-tools.ts'

/** The account that runs the server. */
export interface Account {
  name: string
  /** Undefined if the account has yet to be made. */
  uid: number | undefined
}

const ACCOUNT_NAME = /^[a-z_][\w.-]{0,30}$/i

/** The `--user` flag, or else whoever already owns the data or the tool. Never root. */
export function chooseAccount(flag: string | undefined, tool: Tool): Account {
  if (flag === undefined) return accountNamed(likelyOwner(tool) ?? 'synctool')
  if (!ACCOUNT_NAME.test(flag)) {
    throw new Fault('bad-flag', `"${flag}" is not an account name. Write it like --user synctool.`)
  }
  return accountNamed(flag)
}

function accountNamed(name: string): Account {
  const uid = id('-u', name)
  if (name === 'root' || uid === '0') {
    throw new Fault('bad-flag', 'The server must not run as root. Name another account: --user synctool.')
  }
  return { name, uid: uid === undefined ? undefined : Number(uid) }
}

function likelyOwner({ dataFolder, folder }: Tool): string | undefined {
  const ownerOf = (path: string) => statSync(path, { throwIfNoEntry: false })?.uid
  return [ownerOf(dataFolder), ownerOf(folder), process.getuid?.(), Number(process.env.SUDO_UID)]
    .filter(Boolean)
    .map((uid) => id('-nu', String(uid)))
    .find((name) => name !== undefined && name !== 'nobody' && ACCOUNT_NAME.test(name))
}

/** Asks the system, since accounts need not be listed in /etc/passwd. */
function id(option: string, account: string): string | undefined {
  const { status, stdout } = spawnSync('id', [option, account], { encoding: 'utf8' })
  return status === 0 ? stdout.trim() : undefined
}
