import { createReadStream, statSync } from 'node:fs'
import { Fault } from '../../shared/fault.ts'

/** A pipe has no size to check first, so the limit is also kept while reading. */
export async function readBounded(file: string, maxBytes: number, tooLarge: Fault): Promise<Buffer> {
  const stats = statSync(file)
  if (stats.isDirectory()) throw new Fault('usage', `${file} is a folder. Name a file.`)
  if (stats.size > maxBytes) throw tooLarge
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of createReadStream(file)) {
    size += chunk.length
    if (size > maxBytes) throw tooLarge
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}
