import type { Json } from '../../../shared/json.ts'
import type { Operation } from '../../../shared/sync/operations.ts'
import type { CarriedChange, Carrying, SyncReply, SyncRequest } from '../../../shared/sync/protocol.ts'
import { hashOf } from '../../io/hash.ts'

export type Question = Pick<SyncReply, 'migrate' | 'carry'>

export function questionOf(
  schema: number,
  state: Json | undefined,
  changes: Operation[][],
  to: number[],
): Carrying {
  const question = { schema, to, changes, state }
  return { name: hashOf(JSON.stringify(question)).slice(0, 16), ...question }
}

export function answerTo(
  { name, changes, to }: Carrying,
  { carried }: SyncRequest,
): CarriedChange[] | undefined {
  const isWhole =
    carried?.changes.length === changes.length &&
    carried.changes.every(({ shapes }) => shapes.length === to.length)
  return carried?.name === name && isWhole ? carried.changes : undefined
}
