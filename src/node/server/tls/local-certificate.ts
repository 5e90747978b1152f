import { createPrivateKey, X509Certificate } from 'node:crypto'
import { join } from 'node:path'
import { messageOf, type Warn } from '../../../shared/fault.ts'
import { DAY_MS } from '../../../shared/time.ts'
import { Disk } from '../../io/disk.ts'
import { type CertificateSource, covers, validityOf } from './certificate.ts'
import {
  type Authority,
  BACKDATED_DAYS,
  type KeyedCertificate,
  KNOWN_PAST,
  makeAuthority,
  makeLeaf,
} from './issue.ts'
import { isPrivateAddress } from './names.ts'

export interface LocalOptions {
  dataFolders: string[]
  /** The `.local` name that a new root is made for. */
  name: string
  /** Whether the owner asked for this very name. If not, a root that devices trust already is worth more. */
  isNameChosen: boolean
  /** The addresses at which the server can be reached at this moment. */
  addresses(): string[]
  warn: Warn
  now?: () => number
}

/** One file, so that its parts always belong together. */
interface Stored extends Authority {
  name: string
  leaf: KeyedCertificate
  /** When the root was made. One of 0.2.0 says so by its own dates. */
  made?: number
}

const STORED_FILE = /^https-.+\.json$/
const RENEW_BEFORE_MS = 30 * DAY_MS
const RETRY_MS = 60_000
const VARY_PAUSE_MS = 4000

const disk = new Disk()

/**
 * A certificate under a root of this server's own making. The root stays, since devices trust it; the leaf is
 * made again when it nears its end or lacks an address. Each served data folder holds a copy, in `access/`.
 */
export class LocalCertificate implements CertificateSource {
  current!: KeyedCertificate
  readonly #options: Required<LocalOptions>
  #stored!: Stored
  #renewal: Promise<void> | undefined
  #failedAt = -Infinity
  #variedAt = -Infinity
  #shouldVary = false

  private constructor(options: LocalOptions) {
    this.#options = { now: Date.now, ...options }
  }

  static async open(options: LocalOptions): Promise<LocalCertificate> {
    const certificate = new LocalCertificate(options)
    await certificate.#load()
    return certificate
  }

  get name(): string {
    return this.#stored.name
  }

  get root(): string {
    return this.#stored.root
  }

  refresh(): Promise<void> {
    this.#renewal ??= this.#renewIfDue()
      .catch((error) => {
        this.#failedAt = performance.now()
        this.#options.warn(`The certificate could not be renewed: ${messageOf(error)}`)
      })
      .finally(() => {
        this.#renewal = undefined
      })
    return this.#renewal
  }

  /** Anyone may ask for this, so it is done seldom and writes nothing. */
  vary(): void {
    if (performance.now() - this.#variedAt < VARY_PAUSE_MS) return
    this.#variedAt = performance.now()
    this.#shouldVary = true
  }

  keepIn(dataFolders: string[]): void {
    this.#options.dataFolders = dataFolders
    this.#save(this.#stored, { onlyMissing: true })
  }

  async #load(): Promise<void> {
    const { dataFolders, name, isNameChosen, warn, now } = this.#options
    const found = readStored(dataFolders, warn)
    // The oldest is the one that most devices trust. None is given up on the word of the clock.
    const lasting = found.filter(({ root }) => validityOf(root).to > KNOWN_PAST)
    const kept = lasting.find((stored) => stored.name === name) ?? (isNameChosen ? undefined : lasting[0])
    if (kept) {
      this.#use(kept)
      this.#save(kept, { onlyMissing: true })
      if (kept.name !== name) {
        warn(
          `This computer is ${name}, but the root that devices trust is for ${kept.name} and private addresses. For a new root, add --url https://${name}:PORT`,
        )
      }
      this.#tellIfOutOfDate()
      return this.refresh()
    }
    const authority = await makeAuthority(name)
    const made = {
      name,
      made: now(),
      ...authority,
      leaf: await makeLeaf(authority, this.#hosts(name), now()),
    }
    // A root that is not on disk must never be offered: after a restart, trusting it would be for nothing.
    for (const folder of dataFolders) write(folder, made)
    this.#use(made)
    if (found.length) warn(`Made a new root for ${name}. Each device must trust it before it can sync.`)
  }

  #tellIfOutOfDate(): void {
    const { from, to } = validityOf(this.root)
    const now = this.#options.now()
    if (now < KNOWN_PAST || (from <= now && now < to)) return
    const day = new Date(now).toISOString().slice(0, 10)
    this.#options.warn(
      `The root is not valid on ${day}. If that is today, delete access/https-${this.name}.json in each data folder and restart. If not, set the clock.`,
    )
  }

  async #renewIfDue(): Promise<void> {
    if (performance.now() - this.#failedAt < RETRY_MS) return
    const { name, leaf } = this.#stored
    const hosts = this.#hosts(name)
    const { from, to } = validityOf(leaf.cert)
    const clock = this.#options.now()
    // The devices know the time when this computer does not, and the leaf's dates are then the best guess.
    const now = clock < KNOWN_PAST ? Math.max(clock, from + BACKDATED_DAYS * DAY_MS) : clock
    const isGood = from <= now && now < to - RENEW_BEFORE_MS && hosts.every((host) => covers(leaf.cert, host))
    if (isGood && !this.#shouldVary) return
    this.#shouldVary = false
    this.#use({ ...this.#stored, leaf: await makeLeaf(this.#stored, hosts, now) })
    if (!isGood) this.#save(this.#stored)
  }

  /** One address outside the root's limits would spoil the certificate for all the others. */
  #hosts(name: string): string[] {
    const addresses = ['127.0.0.1', '::1', ...this.#options.addresses()].filter(isPrivateAddress)
    return [...new Set([name, 'localhost', ...addresses])]
  }

  #use(stored: Stored): void {
    this.#stored = stored
    this.current = { cert: stored.leaf.cert + stored.intermediate.cert, key: stored.leaf.key }
  }

  /** On a full disk the new leaf still serves, from memory. */
  #save(stored: Stored, { onlyMissing = false } = {}): void {
    for (const folder of this.#options.dataFolders) {
      // A data folder that has gone must not be made again by this.
      if (!disk.stat(folder) || (onlyMissing && holds(folder, stored))) continue
      try {
        write(folder, stored)
      } catch (error) {
        this.#options.warn(`The certificate could not be stored: ${messageOf(error)}`)
      }
    }
  }
}

const pathOf = (dataFolder: string, name: string): string => join(dataFolder, 'access', `https-${name}.json`)

function holds(dataFolder: string, { name }: Stored): boolean {
  const path = pathOf(dataFolder, name)
  return Boolean(disk.stat(path) && parse(disk.read(path).toString()))
}

function write(dataFolder: string, stored: Stored): void {
  disk.replace(pathOf(dataFolder, stored.name), Buffer.from(JSON.stringify(stored)))
}

/** The sound roots in these data folders, oldest first. */
function readStored(dataFolders: string[], warn: Warn): Stored[] {
  const paths = dataFolders.flatMap((dataFolder) => {
    const folder = join(dataFolder, 'access')
    return disk
      .list(folder)
      .filter((name) => STORED_FILE.test(name))
      .map((name) => join(folder, name))
  })
  const sound = paths.flatMap((path) => {
    const stored = parse(disk.read(path).toString())
    if (!stored) warn(`${path} is damaged, and is not used.`)
    return stored ?? []
  })
  const madeAt = ({ made, root }: Stored): number => made ?? validityOf(root).from
  return sound.sort((a, b) => madeAt(a) - madeAt(b))
}

function parse(text: string): Stored | undefined {
  try {
    const stored: Stored = JSON.parse(text)
    const { root, intermediate, leaf, name } = stored
    const isSound = ({ cert, key }: KeyedCertificate, issuer: string): boolean => {
      const certificate = new X509Certificate(cert)
      return (
        certificate.checkPrivateKey(createPrivateKey(key)) &&
        certificate.verify(new X509Certificate(issuer).publicKey)
      )
    }
    return isSound(intermediate, root) && isSound(leaf, intermediate.cert) && covers(leaf.cert, name)
      ? stored
      : undefined
  } catch {
    return undefined
  }
}
