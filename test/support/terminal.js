import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { stripVTControlCharacters } from 'node:util'
import { expect, onTestFinished } from 'vitest'
import { BIN } from './cli.js'

export const KEYS = { down: '\x1b[B', enter: '\r', escape: '\x1b', ctrlC: '\x03', ctrlD: '\x04' }

const quote = (word) => `'${word.replaceAll("'", `'\\''`)}'`

/** Runs the built CLI on a real terminal, which util-linux's `script` provides. */
export function inTerminal(args, { cwd, env } = {}) {
  const command = `stty cols 200 rows 50; exec ${[process.execPath, BIN, ...args].map(quote).join(' ')}`
  const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], {
    cwd,
    env: {
      ...process.env,
      SHELL: '/bin/sh',
      TERM: 'xterm',
      NO_COLOR: undefined,
      FORCE_COLOR: undefined,
      ...env,
    },
  })
  onTestFinished(() => child.kill('SIGKILL'))
  const closed = once(child, 'close')
  let raw = ''
  child.stdout.setEncoding('utf8').on('data', (chunk) => {
    raw += chunk
  })
  const text = () => stripVTControlCharacters(raw)
  return {
    type: (keys) => child.stdin.write(keys),
    shows: (expected) => expect.poll(text).toContain(expected),
    /** Resolves with all that was shown, with and without its escape sequences. */
    async ended() {
      const [exitCode] = await closed
      return { exitCode, raw, text: text() }
    },
  }
}
