import { isatty } from 'node:tty'
import kleur from 'kleur'

const { NO_COLOR, FORCE_COLOR, TERM } = process.env
const forced = Boolean(FORCE_COLOR) && FORCE_COLOR !== '0'
kleur.enabled = !NO_COLOR && (forced || (Boolean(process.stdout.isTTY) && TERM !== 'dumb'))

export const color = kleur

/** Whether a question can be asked and answered. */
export const interactive = isatty(0) && isatty(1)

/** Makes outside text safe for a terminal or a log: control characters are shown, never obeyed. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  })
}

export const kilobytes = (bytes: number): string => `${Math.ceil(bytes / 1000)} kB`

export function print(...lines: string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`)
}

/** JSON escapes the first 32 control characters; a terminal obeys the later ones too. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).replace(/[\u007f-\u009f]/g, plain))
}

/** One plain line on standard error. */
export function warn(message: string): void {
  process.stderr.write(`synctool: ${plain(message)}\n`)
}
