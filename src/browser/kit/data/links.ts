import { asText } from './values.ts'

const HOST_AND_REST = /^(\[[\da-f:.]+\]|[\p{L}\p{M}\d_.-]+)(:\d+)?([/?#]\S*)?$/iu
/** Addresses, and names that no public certificate can be had for. */
const AT_HOME =
  /^(\[.*|\d+(\.\d+){3}|localhost)$|\.(local|localhost|localdomain|lan|home|home\.arpa|internal|fritz\.box)$|^fritz\.box$/i
const ON_THE_WEB = /^([\p{L}\p{M}\d-]+\.)+([\p{L}\p{M}]{2,}|xn--[\w-]+)$/iu
/** A browser takes "//" and "/\" for the start of another host. */
const PATH = /^(\.{1,2}\/|\/(?![/\\]))\S*$/
/** These are followed by digits too, and are no computer's name. */
const SCHEME = /^(javascript|data|tel|sms|fax|geo|isbn|issn|doi|arxiv)$/i

export function asLink(value: unknown): string | undefined {
  const text = asText(value).trim()
  if (PATH.test(text)) return text
  const address = schemeFor(text) + text
  try {
    return /^https?:\/\//i.test(address) ? new URL(address).href : undefined
  } catch {
    return undefined
  }
}

/** What a text lacks to be a web address. One word is a computer only with a port. */
function schemeFor(text: string): string {
  if (text.startsWith('https://')) return ''
  const [, host = '', port] = HOST_AND_REST.exec(text) ?? []
  const isComputer = port !== undefined && /^[a-z][\w-]*$/i.test(host) && !SCHEME.test(host)
  if (isComputer || AT_HOME.test(host)) return 'http://'
  return ON_THE_WEB.test(host) ? 'https://' : ''
}
