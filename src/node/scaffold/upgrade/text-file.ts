import { isUtf8 } from 'node:buffer'
import { chmodSync, chownSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { codeOf, Fault } from '../../../shared/fault.ts'
import { realPathOf } from '../../io/paths.ts'
import { renamePatiently } from '../../io/rename.ts'
import { decodePage } from '../../tools/page-tags.ts'

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path)
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined
    ;(error as NodeJS.ErrnoException).path ??= path
    throw error
  }
}

/** Without what an editor or git may have changed: the encoding and the line ends. */
export const textOf = (bytes: Buffer): string => decodePage(bytes).replaceAll('\r\n', '\n')

export function readText(path: string): string | undefined {
  const bytes = readIfPresent(path)
  return bytes && textOf(bytes)
}

/** Refuses a file whose letters `textOf` would garble. */
export function checkEncoding(path: string, bytes: Buffer): void {
  const isUtf16 = /^(fffe|feff)$/.test(bytes.subarray(0, 2).toString('hex'))
  if (isUtf8(bytes) || isUtf16) return
  throw new Fault('bad-encoding', `${path} is not UTF-8. Save it as UTF-8, and upgrade again.`)
}

export const withLineEndsOf = (model: Buffer, text: string): string =>
  decodePage(model).includes('\r\n') ? text.replaceAll('\n', '\r\n') : text

/** Swaps a file in whole. A link stays a link, and the mode and the owner stay. */
export function replaceFile(path: string, content: Buffer | string): void {
  mkdirSync(dirname(path), { recursive: true })
  const target = realPathOf(path)
  const before = statSync(target, { throwIfNoEntry: false })
  const temporary = `${target}.${process.pid}.tmp`
  try {
    writeFileSync(temporary, content, { flag: 'wx', flush: true })
    if (before) chmodSync(temporary, before.mode)
    if (before && process.geteuid?.() === 0) chownSync(temporary, before.uid, before.gid)
    renamePatiently(temporary, target)
  } catch (error) {
    rmSync(temporary, { force: true })
    throw Object.assign(error as Error, { path })
  }
}
