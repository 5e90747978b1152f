import { join } from 'node:path'
import { freeze, schemaOf } from '../../../shared/json.ts'
import type { Point, Replica } from '../../../shared/sync/replica.ts'
import { DATA_FORMAT, encodeLine, readSegment } from '../journal/segment.ts'
import type { Batch } from '../revisions/batch.ts'

const SHAPE_NAME = /^shape-(\d+)-(\d+)-([\w-]*)\.jsonl$/

/**
 * The last state in each shape that a migration has left behind, with the old edits that came since. A file names
 * the revision that it belongs to, and counts once that is on disk, so no edit is ever in a shape alone.
 */
export class Shapes {
  readonly #batch: Batch

  constructor(batch: Batch) {
    this.#batch = batch
  }

  /** In rising order. */
  get versions(): number[] {
    return [...new Set(this.#valid().map(({ version }) => version))].sort((a, b) => a - b)
  }

  read(version: number): Replica | undefined {
    const { disk, folder } = this.#batch.history
    const file = this.#valid().findLast((one) => one.version === version)
    const replica = file && readSegment(disk, folder, file.name).checkpoint?.replica
    return replica && { ...replica, state: freeze(replica.state) }
  }

  /** Keeps a shape as of the batch's last revision. */
  keep(replica: Replica): void {
    const { history, epoch, rev, time } = this.#batch
    const version = schemaOf(replica.state)
    const standing = this.#valid().findLast((one) => one.version === version && this.#batch.isOnDisk(one))
    this.#remove((one) => one.version === version && one.name !== standing?.name)
    const line = encodeLine({ format: DATA_FORMAT, time, device: 'server', summary: '', replica })
    const name = `shape-${version}-${String(rev).padStart(12, '0')}-${epoch}.jsonl`
    history.disk.replace(join(history.folder, name), Buffer.from(line))
  }

  /** For shapes that the state no longer descends from alone. */
  forgetFrom(version: number): void {
    this.#remove((one) => one.version >= version)
  }

  #remove(isObsolete: (file: ShapeFile) => boolean): void {
    const { disk, folder } = this.#batch.history
    const obsolete = this.#files().filter(isObsolete)
    for (const { name } of obsolete) disk.remove(join(folder, name))
    if (obsolete.length) disk.sync(folder)
  }

  #valid(): ShapeFile[] {
    return this.#files().filter((file) => this.#batch.isOnDisk(file) || this.#batch.hasMade(file))
  }

  #files(): ShapeFile[] {
    const { disk, folder } = this.#batch.history
    return disk.list(folder).flatMap((name) => {
      const [, version, rev, epoch] = SHAPE_NAME.exec(name) ?? []
      return epoch === undefined ? [] : { name, version: Number(version), rev: Number(rev), epoch }
    })
  }
}

interface ShapeFile extends Point {
  name: string
  version: number
}
