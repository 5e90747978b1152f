import { Fault } from '../../shared/fault.ts'

/** Port 0 lets the system choose, which only `serve` can use. */
export function parsePort(text: string, lowest = 1): number {
  const port = Number(text)
  if (/^\d+$/.test(text) && port >= lowest && port <= 65535) return port
  throw new Fault(
    'bad-flag',
    `"${text}" is not a port. Use a whole number from 1 to 65535, such as --port 8300.`,
  )
}

export function parseWebAddress(text: string, flag: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^https?:$/.test(url.protocol) || !/^([\w.-]+|\[[\da-f:]+\])$/.test(url.hostname)) {
    throw new Fault('bad-flag', `${flag} "${text}" is not a web address. Write it like https://example.com.`)
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new Fault('bad-flag', `${flag} takes no user name, password, "?" or "#". Use ${url.origin}.`)
  }
  return url
}

/** A `--cors` value as a browser would send it in `Origin`. */
export function parseOrigin(text: string): string {
  if (text === '*' || text === 'null') return text
  const url = parseWebAddress(text, '--cors')
  if (url.pathname === '/') return url.origin
  throw new Fault('bad-flag', `--cors takes an origin, which has no path. Use --cors ${url.origin}.`)
}

const ANSWER_FLAGS = ['dates', 'decimal', 'spending', 'unit', 'table', 'column', 'account', 'again']

/** The first flag that answers a question about a file, for a command that was given no such file. */
export function answerFlagIn(options: object): string | undefined {
  const name = ANSWER_FLAGS.find((flag) => flag in options)
  return name && `--${name}`
}
