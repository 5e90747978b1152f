import { isContainer, type Json, type JsonObject } from '../../../shared/json.ts'
import { isTooBulky } from '../../io/bulk.ts'

/** A run of items is made about this long. Laying it out takes well under a millisecond. */
const RUN_CHARACTERS = 48 * 1024
/** With no more parts than this, each may be large and is looked into. */
const FEW_PARTS = 32
const MAX_DEPTH_LOOKED_INTO = 3

/** The bytes of `state.json`. A state that indentation would blow up goes without. */
export const layOut = (state: Json): Buffer =>
  Buffer.from(`${JSON.stringify(state, null, isTooBulky(state) ? 0 : 2)}\n`)

/** The same text in short pieces, each made when it is asked for. */
export function* layOutInPieces(state: Json): Generator<string> {
  if (isTooBulky(state)) yield JSON.stringify(state)
  else yield* piecesOf(state, 0)
  yield '\n'
}

function* piecesOf(value: Json, depth: number): Generator<string> {
  const keys = isContainer(value) && !Array.isArray(value) ? Object.keys(value) : undefined
  const count = keys?.length ?? (Array.isArray(value) ? value.length : 0)
  if (!count || depth > MAX_DEPTH_LOOKED_INTO) return yield textAt(depth, value)
  const indent = `\n${'  '.repeat(depth)}`
  const partAt = (at: number): Json => (value as JsonObject)[keys?.[at] ?? at] as Json

  yield keys ? '{' : '['
  for (let at = 0, run = 1; at < count; ) {
    if (at) yield ','
    if (count <= FEW_PARTS) {
      yield `${indent}  ${keys ? `${JSON.stringify(keys[at])}: ` : ''}`
      yield* piecesOf(partAt(at++), depth + 1)
      continue
    }
    const parts = Array.from({ length: Math.min(run, count - at) }, (_, nth) => partAt(at + nth))
    const text = textAt(
      depth,
      keys ? Object.fromEntries(parts.map((part, nth) => [keys[at + nth], part])) : parts,
    )
    yield text.slice(1, -indent.length - 1)
    at += run
    run = Math.min(4 * run, Math.ceil((run * RUN_CHARACTERS) / text.length))
  }
  yield indent + (keys ? '}' : ']')
}

/** A value as it is laid out this deep in a state. Wrapping it in lists is quicker than indenting its lines. */
function textAt(depth: number, value: Json): string {
  let wrapped = value
  let [before, behind] = [0, 0]
  for (let level = 1; level <= depth; level++) {
    wrapped = [wrapped]
    before += '[\n'.length + 2 * level
    behind += '\n]'.length + 2 * (level - 1)
  }
  const text = JSON.stringify(wrapped, null, 2)
  return text.slice(before, text.length - behind)
}
