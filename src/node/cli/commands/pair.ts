import { renderUnicodeCompact } from 'uqr'
import type { PairingCode } from '../../access/access.ts'
import { describeReach } from '../../access/reach.ts'
import { openAccessFor, type ReachOptions } from '../open-access.ts'
import { color, plain, print, printJson } from '../terminal/output.ts'

export function run(options: ReachOptions): void {
  const { access, reach } = openAccessFor(options)
  const pairing = access.createCode(undefined, reach)
  if (options.json) {
    printJson(pairing)
    return
  }
  printPairing(pairing)
  const scope = reach
    ? plain(describeReach(reach))
    : 'every tool on the server. To limit it: --tool NAME, --read-only'
  print(`  The device will reach ${scope}.`, '')
  if (new URL(pairing.url).hostname === 'localhost') {
    print('  That address works on this computer only. For a phone, use: synctool serve --lan --https', '')
  }
}

export function printPairing({ code, url }: PairingCode): void {
  // Light blocks on black whatever the terminal's theme, since not every camera reads an inverted code.
  const rows = renderUnicodeCompact(url, { border: 2 }).split('\n')
  print(
    '  To sign a device in, scan this:',
    '',
    ...rows.map((row) => `  ${color.bgBlack().white(row)}`),
    '',
    `  or open ${color.cyan(plain(url))}`,
    `  or type the code ${color.bold(code)}. It works once, within 10 minutes.`,
    '',
  )
}
