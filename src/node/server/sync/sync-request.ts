import type { Json } from '../../../shared/json.ts'
import { MAX_BYTES, MAX_RECOVERY_BYTES } from '../../../shared/limits.ts'
import { MESSAGE_WRAPPING } from '../../../shared/sync/protocol.ts'
import { MAX_BULK, type Size } from '../../io/bulk.ts'
import { decodeText, parseJson, tooLarge } from '../../io/json-text.ts'
import type { RouteContext } from '../context.ts'
import { readBody } from '../http/bodies.ts'
import type { Caller } from './exchange.ts'

/** The fields that hold or announce whole states. A client puts them before any long value. */
const CARRIES_STATES = /"(recover|migrated|carried|seed|large)":/
const OPENING_BYTES = 256

/** Nothing that a read-only device sends is kept, so it never needs room for more than one state. */
export const limitFor = ({ readOnly }: Pick<Caller, 'readOnly'>): Size =>
  readOnly ? { bytes: MAX_BYTES, bulk: MAX_BULK } : { bytes: MAX_RECOVERY_BYTES, bulk: 2 * MAX_BULK }

/** Only a message that carries whole states may be larger than one state. */
export function isTooLarge(message: Buffer): boolean {
  return message.length > MAX_BYTES && !CARRIES_STATES.test(message.toString('latin1', 0, OPENING_BYTES))
}

export function parseMessage(message: Buffer, source: string, caller: Caller): Json {
  if (isTooLarge(message)) throw tooLarge(source)
  return parseJson(decodeText(message, source), source, MESSAGE_WRAPPING, limitFor(caller))
}

export async function readMessage(c: RouteContext, caller: Caller): Promise<Json> {
  return parseMessage(await readBody(c, limitFor(caller).bytes), 'The request', caller)
}
