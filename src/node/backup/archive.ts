import { randomBytes } from 'node:crypto'
import { constants, copyFileSync, createWriteStream, linkSync, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'
import { codeOf } from '../../shared/fault.ts'
import { Disk } from '../io/disk.ts'

export type Member = { name: string; mode: number; mtime: Date; uid: number; gid: number } & (
  | { type: 'file'; content: Buffer }
  | { type: 'directory'; pax?: Record<string, string> }
  | { type: 'symlink'; linkname: string }
)

/** Writes a private tar archive, gzipped unless it is named `.tar`. It appears whole, and never in another file's place. */
export async function writeArchive(path: string, members: Iterable<Member>): Promise<void> {
  const temporary = join(
    dirname(path),
    `.${basename(path).slice(0, 40)}.${randomBytes(4).toString('hex')}.tmp`,
  )
  try {
    const output = createWriteStream(temporary, { flags: 'wx', mode: 0o600 })
    if (/\.tar$/i.test(path)) await pipeline(blocksOf(members), output)
    else await pipeline(blocksOf(members), createGzip(), output)
    const disk = new Disk()
    disk.sync(temporary)
    putInPlace(temporary, path)
    for (const written of [path, dirname(path)]) disk.sync(written)
  } finally {
    rmSync(temporary, { force: true })
  }
}

/** An archive ends with two empty blocks. */
const END_BYTES = 1024

/** One member at a time, so that a tool's large files are not all in memory at once. */
async function* blocksOf(members: Iterable<Member>): AsyncGenerator<Uint8Array> {
  const { packTar } = await import('modern-tar')
  for (const member of members) {
    const body = member.type === 'file' ? member.content : undefined
    const packed = await packTar([{ header: { ...member, size: body?.length ?? 0 }, body }])
    yield packed.subarray(0, -END_BYTES)
  }
  yield new Uint8Array(END_BYTES)
}

function putInPlace(temporary: string, path: string): void {
  try {
    linkSync(temporary, path)
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error
    // FAT and many shares have no hard links.
    copyFileSync(temporary, path, constants.COPYFILE_EXCL)
  }
}
