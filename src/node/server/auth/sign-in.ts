import { randomBytes } from 'node:crypto'
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { parse, serialize } from 'hono/utils/cookie'
import { Fault } from '../../../shared/fault.ts'
import { TOKEN_PROTOCOL_PREFIX } from '../../../shared/sync/protocol.ts'
import type { Access } from '../../access/access.ts'
import { joinReaches, type Reach } from '../../access/reach.ts'
import { isEncrypted, isHttps, type OriginPolicy, type Standing, standingOf } from '../http/origins.ts'
import { isLocal, otherNameIn, wrongName } from './server-name.ts'

export type AuthMode = 'auto' | 'pair' | 'none'

export interface Visitor {
  /** What history calls this device. */
  name: string
  /** Set for a paired device. */
  id?: string
  /** Set for a device that is limited. */
  reach?: Reach
  /** `Set-Cookie` values that renew the cookies it came with. */
  renewal?: string[]
}

/** Cookies ignore ports, so each is named after its device and never meets another server's. */
const COOKIE_PREFIX = 'synctool-'
/** Over our own HTTPS. Under one name, a `Secure` renewal would sign the plain page out with its edits unsent. */
const TLS_COOKIE_PREFIX = `${COOKIE_PREFIX}tls-`
/** The longest that browsers keep a cookie. */
const COOKIE_SECONDS = 400 * 24 * 60 * 60
const MAX_WRONG_CODES = 10
export const WRONG_CODE_WINDOW_MS = 60_000
const HANDOVER_MS = 10 * 60_000

export const signedOut = (): Fault =>
  new Fault('signed-out', 'This device is not signed in. Get a code with "synctool pair".', 401)

/** Decides who a request comes from, and pairs new devices. */
export class SignIn {
  readonly access: Access
  readonly mode: AuthMode
  readonly #policy: OriginPolicy
  /** When wrong codes came. One count for all callers, since an address is easy to forge or to change. */
  #wrongCodes: number[] = []
  /** By token, so there is one for each device at most. */
  readonly #handovers = new Map<string, { code: string; madeAt: number }>()

  constructor(access: Access, mode: AuthMode, policy: OriginPolicy) {
    this.access = access
    this.mode = mode
    this.#policy = policy
  }

  /** Who is asking, or undefined for someone who must pair first. Throws where `checkName` does. */
  identify(request: IncomingMessage): Visitor | undefined {
    const { headers } = request
    const token = tokenIn(headers)
    const byToken = token && this.access.authenticate(token)
    if (byToken) return { id: byToken.id, name: byToken.name, reach: byToken.reach }
    const standing = standingOf(headers, this.#policy)
    const mayUseCookie = standing !== 'any' && standing !== 'null' && headers.cookie
    const byCookie = mayUseCookie ? this.#identifyByCookie(headers) : undefined
    const otherName = this.#otherName(request)
    if (otherName !== undefined && !byCookie) throw wrongName(otherName)
    if (byCookie && (!byCookie.reach || otherName !== undefined)) return byCookie
    // Pairing never narrows: a browser that is let in without a cookie loses nothing by a limited one.
    return this.#identifyUnpaired(request, standing, token) ?? byCookie
  }

  /** Refuses a request that came under another name than ours, unless it is a paired device's. */
  checkName(request: IncomingMessage): void {
    if (this.#otherName(request) !== undefined) this.identify(request)
  }

  /** What signs devices in under `none` guards one name. Any other leads around it. */
  #otherName(request: IncomingMessage): string | undefined {
    const { url } = this.#policy
    return this.mode === 'none' && url ? otherNameIn(request, url) : undefined
  }

  #identifyUnpaired(request: IncomingMessage, standing: Standing, token?: string): Visitor | undefined {
    if (this.mode === 'pair' || standing === 'null') return undefined

    const { headers } = request
    const local = isLocal(request)
    // A token that is no longer good says so, even where none would be needed.
    if (this.mode === 'auto') return local && !token ? { name: 'this computer' } : undefined

    // Whatever guards us goes by what the browser adds by itself, so any site's page would pass with it.
    if (standing === 'any' && (headers.cookie || /^basic /i.test(headers.authorization ?? '')))
      return undefined
    return { name: local ? 'this computer' : 'a device' }
  }

  /** Trades a code for a token and its cookie. */
  pair(headers: IncomingHttpHeaders, code: string, name: string): { token: string; cookie: string } {
    const now = performance.now()
    this.#wrongCodes = this.#wrongCodes.filter((time) => now - time < WRONG_CODE_WINDOW_MS)
    if (this.#wrongCodes.length >= MAX_WRONG_CODES) {
      throw new Fault('too-many-codes', 'Too many wrong codes were tried. Wait a minute.', 429)
    }
    const token = this.#takeHandover(headers, code) ?? this.access.pair(code, name, this.#heldToken(headers))
    if (token) return { token, cookie: this.#cookie(headers, token) }
    this.#wrongCodes.push(now)
    throw new Fault(
      'wrong-code',
      'This code is wrong, used or expired. Get a new one with "synctool pair".',
      401,
    )
  }

  /** A code that signs this same device in once more, over HTTPS, where its cookie may not reach. */
  handOver(headers: IncomingHttpHeaders): string | undefined {
    if (!this.#isOwnPage(headers))
      throw new Fault('owner-only', "Only the server's own pages may do this.", 403)
    const token = cookieTokens(headers).find((candidate) => this.access.authenticate(candidate))
    if (!token) return undefined
    const code = randomBytes(16).toString('hex')
    this.#handovers.set(token, { code, madeAt: performance.now() })
    return code
  }

  #takeHandover(headers: IncomingHttpHeaders, code: string): string | undefined {
    const [token, handover] = [...this.#handovers].find(([, made]) => made.code === code) ?? []
    if (!token || !handover || !isEncrypted(headers) || !this.#isOwnPage(headers)) return undefined
    this.#handovers.delete(token)
    const isGood = performance.now() - handover.madeAt < HANDOVER_MS && this.access.authenticate(token)
    return isGood ? token : undefined
  }

  /** The answer to pairing holds the token, so only our own pages may get there from a cookie. */
  #isOwnPage(headers: IncomingHttpHeaders): boolean {
    return standingOf(headers, this.#policy) === 'own'
  }

  #heldToken(headers: IncomingHttpHeaders): string | undefined {
    const cookies = this.#isOwnPage(headers) ? cookieTokens(headers) : []
    return [tokenIn(headers), ...cookies].find((token) => token && this.access.authenticate(token))
  }

  /** A browser that was paired with tools while they were served apart has a cookie for each. */
  #identifyByCookie(headers: IncomingHttpHeaders): Visitor | undefined {
    let limited: Visitor | undefined
    for (const token of cookieTokens(headers)) {
      const device = this.access.authenticate(token)
      if (!device) continue
      const { id, name, reach } = device
      const cookie = this.#cookie(headers, token)
      if (!reach) return { id, name, renewal: [cookie] }
      limited ??= { id, name, reach: [], renewal: [] }
      limited.reach = joinReaches([limited.reach, reach])
      limited.renewal?.push(cookie)
    }
    return limited
  }

  #cookie(headers: IncomingHttpHeaders, token: string): string {
    const prefix = isEncrypted(headers) ? TLS_COOKIE_PREFIX : COOKIE_PREFIX
    return serialize(prefix + token.split('.')[0], token, {
      path: '/',
      httpOnly: true,
      sameSite: 'Lax',
      secure: isHttps(headers, this.#policy),
      maxAge: COOKIE_SECONDS,
    })
  }
}

function cookieTokens({ cookie = '' }: IncomingHttpHeaders): string[] {
  return Object.entries(parse(cookie)).flatMap(([name, token]) =>
    name.startsWith(COOKIE_PREFIX) ? token : [],
  )
}

function tokenIn(headers: IncomingHttpHeaders): string | undefined {
  const bearer = headers.authorization && /^bearer +(\S+)$/i.exec(headers.authorization)?.[1]
  const offered = headers['sec-websocket-protocol']?.split(/\s*,\s*/)
  return (
    bearer ||
    offered?.find((name) => name.startsWith(TOKEN_PROTOCOL_PREFIX))?.slice(TOKEN_PROTOCOL_PREFIX.length)
  )
}
