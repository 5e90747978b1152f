import { randomBytes } from 'node:crypto'
import { readFileSync, rmSync } from 'node:fs'
import { connect, createServer, type Server, type Socket } from 'node:net'
import { basename, join } from 'node:path'
import { codeOf, Fault, messageOf } from '../../shared/fault.ts'
import { Disk } from '../io/disk.ts'
import { hashOf } from '../io/hash.ts'
import { realPathOf } from '../io/paths.ts'
import type { Replacement } from './replacement.ts'

/** Who holds a lock. A server has a `url` once it listens. */
export interface Holder {
  pid: number
  command: string
  url?: string
  /** Missing in a server of 0.1.0, which would misread operations. */
  takesOperations?: boolean
  /** Set for a server under our systemd unit. */
  service?: { seesNewTools: boolean; uid: number | undefined }
}

export interface Lock {
  holder: Holder
  /** Commits a replacement and returns its revision, or nothing if the state was the same. */
  onReplace?: (replacement: Replacement) => number | undefined
  release(): void
}

const REQUEST_NAME = /^request-[\da-f]{32}\.tmp$/
const GREETING_TIMEOUT_MS = 3000

/**
 * Takes the one lock of a data folder, or returns undefined if another process has it. The lock is a listening
 * socket named after the folder: the system frees it when its process ends, and no backup can copy it.
 */
export async function takeLock(dataFolder: string, command: string): Promise<Lock | undefined> {
  const address = addressOf(dataFolder)
  const server = createServer((socket) => answer(socket, dataFolder, lock)).unref()
  const holder = { pid: process.pid, command, takesOperations: true }
  const lock: Lock = { holder, release: () => void server.close() }
  if (await listen(server, address)) return lock
  // Where the socket is a file, a crash leaves one that nobody answers.
  if (!address.startsWith('/') || (await findHolder(dataFolder))) return undefined
  rmSync(address, { force: true })
  return (await listen(server, address)) ? lock : undefined
}

/** Who holds the lock now. Empty for a holder that does not answer, such as a suspended one. */
export async function findHolder(dataFolder: string): Promise<Partial<Holder> | undefined> {
  const socket = connect(addressOf(dataFolder)).setTimeout(GREETING_TIMEOUT_MS)
  return new Promise<Partial<Holder> | undefined>((resolve) => {
    socket.on('timeout', () => resolve({})).on('close', () => resolve(undefined))
    onLines(socket, (line) => resolve(JSON.parse(line)))
  }).finally(() => socket.destroy())
}

export function describeHolder({ pid, command, url }: Partial<Holder> = {}): string {
  return pid
    ? `"synctool ${command}" (process ${pid}${url ? `, at ${url}` : ''})`
    : 'a synctool that does not answer'
}

/** Has the holder commit a replacement. It goes by a file in the data folder, which proves the right to write. */
export async function askHolder(dataFolder: string, replacement: Replacement): Promise<number | undefined> {
  const path = join(dataFolder, `request-${randomBytes(16).toString('hex')}.tmp`)
  try {
    new Disk().create(path, Buffer.from(JSON.stringify(replacement)))
    return await new Promise((resolve, reject) => {
      const socket = connect(addressOf(dataFolder))
      socket.on('close', () => reject(new Fault('lock', 'The server stopped before it answered. Try again.')))
      onLines(socket, (line) => {
        const { pid, rev, error } = JSON.parse(line)
        if (pid) socket.write(`${basename(path)}\n`)
        else if (error) reject(new Fault('refused', error))
        else resolve(rev)
      })
    })
  } finally {
    rmSync(path, { force: true })
  }
}

function answer(socket: Socket, dataFolder: string, lock: Lock): void {
  socket.unref().write(`${JSON.stringify(lock.holder)}\n`)
  onLines(socket, (name) => {
    try {
      if (!REQUEST_NAME.test(name) || !lock.onReplace) throw new Error('The data is busy. Try again.')
      const rev = lock.onReplace(JSON.parse(readFileSync(join(dataFolder, name), 'utf8')))
      socket.end(`${JSON.stringify({ rev })}\n`)
    } catch (error) {
      socket.end(`${JSON.stringify({ error: messageOf(error) })}\n`)
    }
  })
}

function onLines(socket: Socket, listener: (line: string) => void): void {
  let unfinished = ''
  socket.setEncoding('utf8').on('error', () => socket.destroy())
  socket.on('data', (text: string) => {
    const lines = (unfinished + text).split('\n')
    unfinished = lines.pop() ?? ''
    if (unfinished.length > 4096) socket.destroy()
    for (const line of lines) listener(line)
  })
}

function listen(server: Server, address: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    server.once('error', (error) => (codeOf(error) === 'EADDRINUSE' ? resolve(false) : reject(error)))
    server.listen(address, () => resolve(true))
  })
}

function addressOf(dataFolder: string): string {
  const name = `synctool-${hashOf(realPathOf(dataFolder)).slice(0, 32)}`
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`
  // Node versions pad a short abstract name differently; one of full length is the same for all.
  return process.platform === 'linux' ? `\0${name}`.padEnd(108, '.') : `/tmp/${name}.sock`
}
