import { randomBytes, randomInt, timingSafeEqual } from 'node:crypto'
import { dirname, join } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { Disk } from '../io/disk.ts'
import { hashOf } from '../io/hash.ts'
import { wentAway } from '../store/location.ts'
import { LastSeen } from './last-seen.ts'
import { joinReaches, type Reach, readGrants } from './reach.ts'

export interface Device {
  id: string
  name: string
  paired: string
  lastSeen: string
  reach: Reach
}

export interface PairingCode {
  code: string
  url: string
  expires: string
}

/**
 * What has a limited reach lacks `tokenHash` or `expires`. So 0.1.0, which knows no limits, refuses such a device
 * or code, where it would otherwise give it everything.
 */
interface DeviceFile extends Pick<Device, 'id' | 'name' | 'paired'> {
  tokenHash?: string
  limited?: { tokenHash: string; reach: unknown }
}

interface CodeFile {
  expires?: string
  limited?: { expires: string; reach: unknown }
}

const reachIn = ({ limited }: DeviceFile | CodeFile): Reach =>
  limited ? readGrants(limited.reach) : undefined
const hashIn = (device: DeviceFile): string => String((device.limited ?? device).tokenHash)

/** Crockford's base 32: no letters that pass for digits. */
const CODE_ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ'
const CODE_LENGTH = 8
const MAX_NAME_LENGTH = 60
const CODE_LIFETIME_MS = 10 * 60_000
const DEVICE_FILE = /^device-([\da-f]{8})\.json$/
const ANY_DEVICE_FILE = /^(device|revoked)-([\da-f]{8})\.json$/
const DEFAULT_ADDRESS = 'http://localhost:8300/'

const deviceFile = (id: string): string => `device-${id}.json`
const revokedFile = (id: string): string => `revoked-${id}.json`

/**
 * Paired devices and pairing codes, a file each in `access/` of every served data folder. Only the server changes
 * one, to widen a reach, so it and the commands need no lock.
 * A device in any folder is paired; one revoked in any is not.
 */
export class Access {
  /** Asked about a device whose file here may be from an old backup. */
  isRevokedElsewhere: (id: string) => boolean = () => false
  #folders: string[] = []
  /** The folders around the data folders. Once one is gone, it is not ours to make again. */
  #homes: string[] = []
  readonly #disk = new Disk()
  readonly #now: () => number
  readonly #lastSeen = new LastSeen()

  constructor(dataFolders: string[], now: () => number = Date.now) {
    this.use(dataFolders)
    this.#now = now
  }

  /** Tools come and go while the server runs. */
  use(dataFolders: string[]): void {
    this.#folders = dataFolders.map((folder) => join(folder, 'access'))
    this.#homes = dataFolders.map((folder) => dirname(folder)).filter((home) => this.#disk.stat(home))
  }

  createCode(address = this.#address(), reach?: Reach): PairingCode {
    for (const path of this.#paths((name) => name.startsWith('code-'))) {
      if (!this.#isLive(path)) this.#disk.discard(path)
    }
    const letters = Array.from(
      { length: CODE_LENGTH },
      () => CODE_ALPHABET[randomInt(CODE_ALPHABET.length)],
    ).join('')
    const code = `${letters.slice(0, 4)}-${letters.slice(4)}`
    const expires = new Date(this.#now() + CODE_LIFETIME_MS).toISOString()
    this.#writeEverywhere(codeFile(code), reach ? { limited: { expires, reach } } : { expires })
    // In the fragment, the code reaches no log and no link preview.
    return { code, url: `${address}_sync/pair#${code}`, expires }
  }

  /**
   * Uses up a code and returns the device's token, or undefined if the code is wrong or too old. With the `held`
   * token of a paired device, the code adds to that one's reach.
   */
  pair(code: string, name: string, held?: string): string | undefined {
    const file = codeFile(code)
    const paths = this.#paths((found) => found === file)
    const live = paths.find((path) => this.#isLive(path))
    const content = live && this.#read<CodeFile>(live)
    if (!content) return undefined
    const reach = reachIn(content)
    const device = held ? this.authenticate(held) : undefined
    const widens = held && device && (reach || device.reach)
    if (widens) this.#writeDevice(device, held, joinReaches([device.reach, reach]))
    const token = widens ? held : this.add(name, reach)
    for (const path of paths) this.#disk.remove(path)
    return token
  }

  /** Returns the new device's token. */
  add(name: string, reach: Reach): string {
    const id = randomBytes(4).toString('hex')
    const token = `${id}.${randomBytes(32).toString('base64url')}`
    const shortName = [...name.replace(/[\p{Cc}\s]+/gu, ' ').trim()].slice(0, MAX_NAME_LENGTH).join('')
    const paired = new Date(this.#now()).toISOString()
    this.#writeDevice({ id, name: shortName || 'Unnamed device', paired }, token, reach)
    return token
  }

  /** The device that this token belongs to. Read from disk each time, so that revoking acts at once. */
  authenticate(token: string): Omit<Device, 'lastSeen'> | undefined {
    const id = /^([\da-f]{8})\./.exec(token)?.[1]
    const path = id && this.#pathOfDevice(id)
    // Else a device would be told to pair again, when its file has only moved.
    if (id && !path && !this.isRevoked(id)) this.#requireHomes()
    const device = path ? this.#read<DeviceFile>(path) : undefined
    if (!path || !device) return undefined
    const [expected, given] = [Buffer.from(hashIn(device)), Buffer.from(hashOf(token))]
    if (expected.length !== given.length || !timingSafeEqual(expected, given)) return undefined
    this.#lastSeen.note(path, this.#now())
    return this.#describe(device)
  }

  isRevoked(id: string): boolean {
    return (
      this.#folders.some((folder) => this.#disk.stat(join(folder, revokedFile(id)))) ||
      this.isRevokedElsewhere(id)
    )
  }

  /** For a device that is connected, and asks for nothing. Returns whether it is still paired. */
  noteSeen(id: string): boolean {
    const path = this.#pathOfDevice(id)
    if (path) this.#lastSeen.note(path, this.#now())
    return path !== undefined
  }

  saveLastSeen(): void {
    this.#lastSeen.saveAll()
  }

  devices(): Device[] {
    const devices = new Map<string, Device>()
    for (const path of this.#paths((name) => DEVICE_FILE.test(name))) {
      const stored = this.#read<DeviceFile>(path)
      if (!stored || devices.has(stored.id) || this.isRevoked(stored.id)) continue
      const lastSeen = new Date(this.#lastSeen.of(path)).toISOString()
      devices.set(stored.id, { ...this.#describe(stored), lastSeen })
    }
    return [...devices.values()].sort((a, b) => a.paired.localeCompare(b.paired))
  }

  revoke(id: string): Device {
    const device = this.devices().find((paired) => paired.id === id)
    if (!device)
      throw new Fault('no-device', `No device has the id "${id}". "synctool devices" lists them.`, 404)
    this.markRevoked(id)
    return device
  }

  markRevoked(id: string): void {
    for (const folder of this.#folders) {
      const [path, revokedPath] = [join(folder, deviceFile(id)), join(folder, revokedFile(id))]
      if (!this.#disk.stat(path)) continue
      const revoked = new Date(this.#now()).toISOString()
      try {
        this.#write(revokedPath, { ...this.#read<object>(path), revoked })
        this.#disk.remove(path)
      } catch {
        // This takes no room, so it works on a full disk too.
        this.#disk.rename(path, revokedPath)
      }
    }
  }

  idsOf(kind: 'device' | 'revoked'): string[] {
    return this.#names().flatMap((name) => {
      const [, found, id] = ANY_DEVICE_FILE.exec(name) ?? []
      return found === kind && id ? [id] : []
    })
  }

  revocationOf(id: string): { name?: string; revoked?: string } {
    const [path] = this.#paths((name) => name === revokedFile(id))
    return (path && this.#read(path)) || {}
  }

  /** Notes the address for later pairing links, and gives a tool that was just added the others' devices. */
  prepare(address: string): void {
    if (!this.#folders.length) return
    this.#requireHomes()
    for (const folder of this.#folders) {
      const path = join(folder, 'address.json')
      if ((this.#read(path) ?? DEFAULT_ADDRESS) !== address) this.#write(path, address)
    }
    for (const name of this.#names()) {
      if (!ANY_DEVICE_FILE.test(name)) continue
      const paths = this.#folders.map((folder) => join(folder, name))
      const source = paths.find((path) => this.#disk.stat(path)) as string
      for (const path of paths) if (!this.#disk.stat(path)) this.#disk.replace(path, this.#disk.read(source))
    }
  }

  /** A folder that was away when a reach grew has a narrower copy, so all copies count. */
  #describe(device: DeviceFile): Omit<Device, 'lastSeen'> {
    const { id, name, paired, limited } = device
    const others = limited ? this.#folders : []
    const copies = others
      .flatMap((folder) => this.#read<DeviceFile>(join(folder, deviceFile(id))) ?? [])
      .filter((copy) => hashIn(copy) === hashIn(device))
    return { id, name, paired, reach: joinReaches([device, ...copies].map(reachIn)) }
  }

  #writeDevice({ id, name, paired }: DeviceFile, token: string, reach: Reach): void {
    const tokenHash = hashOf(token)
    const proof = reach ? { limited: { tokenHash, reach } } : { tokenHash }
    this.#writeEverywhere(deviceFile(id), { id, name, paired, ...proof })
  }

  #requireHomes(): void {
    if (!this.#folders.length || !this.#homes.every((home) => this.#disk.stat(home))) throw wentAway()
  }

  #address(): string {
    return this.#read<string>(join(this.#folders[0] as string, 'address.json')) ?? DEFAULT_ADDRESS
  }

  #pathOfDevice(id: string): string | undefined {
    if (this.isRevoked(id)) return undefined
    return this.#folders.map((folder) => join(folder, deviceFile(id))).find((path) => this.#disk.stat(path))
  }

  #isLive(codePath: string): boolean {
    const code = this.#read<CodeFile>(codePath)
    const left = Date.parse((code?.limited ?? code)?.expires ?? '') - this.#now()
    // One that was made by a clock far ahead must not last until then.
    return left > 0 && left <= 2 * CODE_LIFETIME_MS
  }

  #names(): string[] {
    return [...new Set(this.#folders.flatMap((folder) => this.#disk.list(folder)))]
  }

  #paths(matches: (name: string) => boolean): string[] {
    return this.#folders.flatMap((folder) =>
      this.#disk
        .list(folder)
        .filter(matches)
        .map((name) => join(folder, name)),
    )
  }

  /** A damaged file counts as missing: it lets nobody in, and does not keep the others out. */
  #read<Content>(path: string): Content | undefined {
    if (!this.#disk.stat(path)) return undefined
    const text = this.#disk.read(path).toString()
    try {
      return JSON.parse(text)
    } catch {
      return undefined
    }
  }

  #write(path: string, content: unknown): void {
    this.#disk.replace(path, Buffer.from(JSON.stringify(content)))
  }

  #writeEverywhere(name: string, content: object): void {
    this.#requireHomes()
    for (const folder of this.#folders) this.#write(join(folder, name), content)
  }
}

/** Codes are read in any letter case, with any spacing, and with look-alike letters for 0 and 1. */
function codeFile(code: string): string {
  const letters = code
    .toUpperCase()
    .replace(/[^A-Z\d]/g, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1')
  return `code-${hashOf(letters)}.json`
}
