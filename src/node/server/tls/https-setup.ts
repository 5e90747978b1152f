import type { Server } from 'node:http'
import { resolve } from 'node:path'
import { Fault, type Warn } from '../../../shared/fault.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import type { Tool, ToolSet } from '../../tools/find-tools.ts'
import type { Https } from '../context.ts'
import { withLastSlash } from '../http/last-slash.ts'
import { addressesOf, networkHosts } from '../http/listening.ts'
import { type CertificateSource, certificateFiles, covers, fingerprintOf } from './certificate.ts'
import { LocalCertificate } from './local-certificate.ts'
import { isLocalName, localName, suitsLocalRoot, withoutBrackets } from './names.ts'
import { OwnCertificate } from './own-certificate.ts'
import { shareWithTls } from './shared-port.ts'

/** The flags of `serve` that bear on HTTPS. */
export interface HttpsFlags {
  port: string
  host: string
  lan?: boolean
  cert?: string
  key?: string
}

/** A device that is being set up tries again every second or two. */
const REFUSAL_PAUSE_MS = 10 * 60_000
const DEPLOY_OR_HIDDEN = /^[/\\]deploy[/\\]|[/\\]\./

/** The HTTPS side of `serve`: its certificate, and the addresses that go with it. */
export class HttpsSetup implements Https {
  readonly certificate: CertificateSource
  /** `--url`, if it leads straight to this server and not to a proxy. */
  readonly #ownUrl: URL | undefined
  readonly #warn: Warn
  #http!: Server
  #refusedAt = -Infinity

  private constructor(certificate: CertificateSource, ownUrl: URL | undefined, warn: Warn) {
    this.#warn = warn
    this.certificate = certificate
    this.#ownUrl = ownUrl
  }

  static async open(
    toolSet: ToolSet,
    options: HttpsFlags,
    url: URL | undefined,
    warn: Warn,
  ): Promise<HttpsSetup> {
    const own = ownCertificate(toolSet, options, warn)
    const fits = (host: string): boolean => (own ? covers(own.current.cert, host) : suitsLocalRoot(host))
    const ownUrl = url?.protocol === 'https:' && fits(url.hostname) ? url : undefined
    if (url && !ownUrl && url.port === options.port) throw unfitUrl(url, options)
    if (own) return new HttpsSetup(own, ownUrl, warn)

    const chosenName = ownUrl && isLocalName(ownUrl.hostname) ? ownUrl.hostname : undefined
    const local = await LocalCertificate.open({
      dataFolders: toolSet.tools.map((tool) => tool.dataFolder),
      name: chosenName ?? localName(),
      isNameChosen: chosenName !== undefined,
      addresses: () =>
        [...networkHosts(options.lan ? '::' : options.host), ownUrl?.hostname ?? ''].map(withoutBrackets),
      warn,
    })
    return new HttpsSetup(local, ownUrl, warn)
  }

  shareWith(http: Server): void {
    this.#http = http
    shareWithTls(http, this.certificate, () => this.#tellOfRefusal())
  }

  get port(): number {
    return this.#ownUrl ? Number(this.#ownUrl.port || 443) : addressesOf(this.#http).port
  }

  get networkName(): string | undefined {
    return this.#ownUrl?.hostname ?? (addressesOf(this.#http).isOnNetwork ? this.certificate.name : undefined)
  }

  /** The HTTPS addresses that the certificate is good for, the name first. */
  urls(): { local: string[]; network: string[] } {
    const { local, network } = addressesOf(this.#http)
    const secured = (addresses: string[]): string[] =>
      addresses
        .filter((address) => covers(this.certificate.current.cert, new URL(address).hostname))
        .map((address) => address.replace('http', 'https'))
    const named = this.networkName ? [new URL(`https://${this.networkName}:${this.port}`).href] : []
    return { local: secured([local]), network: [...new Set([...named, ...secured(network)])] }
  }

  /**
   * Where a pairing link leads. A device that has yet to trust our root can only begin on plain HTTP, and an
   * address resolves where a `.local` name may not.
   */
  pairingAddress(url: URL | undefined): string | undefined {
    if (url && !this.#ownUrl) return withLastSlash(url)
    return this.certificate.root ? this.#plainAddress() : this.urls().network[0]
  }

  get fingerprint(): string | undefined {
    return this.certificate.root && fingerprintOf(this.certificate.root)
  }

  #plainAddress(): string | undefined {
    const { network } = addressesOf(this.#http)
    const named = this.networkName && `http://${this.networkName}:${this.port}/`
    if (this.#ownUrl) return named
    return network.find((address) => suitsLocalRoot(new URL(address).hostname)) ?? network[0] ?? named
  }

  /** The device itself sees only that it is offline. */
  #tellOfRefusal(): void {
    if (performance.now() - this.#refusedAt < REFUSAL_PAUSE_MS) return
    this.#refusedAt = performance.now()
    const guide = `${this.#plainAddress() ?? addressesOf(this.#http).local}_sync/https`
    this.#warn(
      this.certificate.root
        ? `A device does not trust the certificate yet. The steps are at ${guide}`
        : 'A device refused the certificate. Check its names and its end date, and that --cert holds the whole chain.',
    )
  }
}

function ownCertificate({ tools }: ToolSet, flags: HttpsFlags, warn: Warn): OwnCertificate | undefined {
  const given = certificateFiles(flags)
  if (!given) return undefined
  const files = { cert: resolve(given.cert), key: resolve(given.key) }
  const keyFile = realPathOf(files.key)
  const isServed = ({ folder, dataFolder }: Tool): boolean =>
    isWithin(keyFile, folder) &&
    !isWithin(keyFile, realPathOf(dataFolder)) &&
    !DEPLOY_OR_HIDDEN.test(keyFile.slice(folder.length))
  if (tools.some(isServed)) {
    throw new Fault(
      'bad-flag',
      `${files.key} lies among the files that the tool serves. Move it out of the tool's folder.`,
    )
  }
  return new OwnCertificate(files, warn)
}

function unfitUrl(url: URL, { cert }: HttpsFlags): Fault {
  if (url.protocol !== 'https:')
    return new Fault('bad-flag', `This server speaks HTTPS. Use --url https://${url.host}`)
  return new Fault(
    'bad-flag',
    cert
      ? `${cert} is not a certificate for ${url.hostname}. Check --url and --cert.`
      : `--https is for a .local name or a private address. For ${url.hostname}, give a certificate with --cert and --key.`,
  )
}
