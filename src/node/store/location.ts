import type { Stats } from 'node:fs'
import { dirname, join } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { type Disk, identityOf } from '../io/disk.ts'
import { hashOf } from '../io/hash.ts'

const PLACE_LENGTH = 5
const EPOCH_WITH_PLACE = /^\w+-([\da-f]{5})$/

/** The place in which an epoch's revisions were made. Those of 0.1.0 name none. */
export const placeOfEpoch = (epoch: string): string | undefined => EPOCH_WITH_PLACE.exec(epoch)?.[1]

const mountedAt = (stats: Stats | undefined): string | undefined => stats && `${stats.dev} ${stats.ino}`

/** Where a data folder lies. Tells one that was deleted or restored from one that went away, and from its copies. */
export class Location {
  readonly #disk: Disk
  readonly #folder: string
  #realPath: string
  #parent: Stats | undefined
  #own: Stats | undefined

  constructor(disk: Disk, folder: string) {
    this.#disk = disk
    this.#folder = folder
    this.#realPath = folder
    this.note()
  }

  /** The same after a restore into the same tool, and another in a copy of the tool. */
  get place(): string {
    return hashOf(`${this.#realPath} ${this.#parent?.ino}`).slice(0, PLACE_LENGTH)
  }

  /** Takes what lies at the path now to be ours. */
  note(): void {
    this.#realPath = this.#disk.realPath(this.#folder)
    this.#parent = this.#disk.stat(dirname(this.#realPath))
    this.#own = this.#disk.stat(this.#folder)
  }

  /** For a folder that we may just have made. */
  noteIfNew(): void {
    if (!this.#own && this.#disk.stat(this.#folder)) this.note()
  }

  /** For a path at which our journal is not. Throws unless writing it there again is what the owner would want. */
  requireWritableAnew(): void {
    this.requireSameParent()
    if (!this.#own) return
    const there = this.#disk.stat(this.#folder)
    if (there ? there.dev !== this.#own.dev : this.#wasRenamed(this.#own)) throw wentAway()
  }

  requireSameParent(): void {
    const parent = this.#disk.stat(dirname(this.#realPath))
    if (this.#parent && mountedAt(parent) !== mountedAt(this.#parent)) throw wentAway()
  }

  #wasRenamed(own: Stats): boolean {
    const parent = dirname(this.#realPath)
    return this.#disk
      .list(parent)
      .some((name) => identityOf(this.#disk.lstat(join(parent, name))) === identityOf(own))
  }
}

export function wentAway(): Fault {
  const fix = 'Put it back, or start the server again where it is now'
  return new Fault(
    'storage',
    `The server cannot save: its folder was moved, renamed or unmounted. ${fix}.`,
    500,
  )
}
