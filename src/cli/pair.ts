import { renderUnicodeCompact } from 'uqr'
import type { PairingCode } from '../access/access.ts'
import { type DataOptions, openAccess } from './data-access.ts'
import { color, plain, print, printJson } from './output.ts'

export function run(options: DataOptions): void {
  const pairing = openAccess(options).createCode()
  if (options.json) printJson(pairing)
  else printPairing(pairing)
  if (!options.json && new URL(pairing.url).hostname === 'localhost') {
    print('  That address works on this computer only. For a phone, use: synctool serve --lan', '')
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
