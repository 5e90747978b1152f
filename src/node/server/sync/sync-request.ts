import type { Json } from '../../../shared/json.ts'
import { MAX_BYTES, MAX_RECOVERY_BYTES } from '../../../shared/limits.ts'
import { MESSAGE_WRAPPING } from '../../../shared/sync/protocol.ts'
import { decodeText, parseJson, tooLarge } from '../../io/json-text.ts'
import type { RouteContext } from '../context.ts'
import { readBody } from '../http/bodies.ts'

/** The fields that hold or announce whole states. A client puts them before any long value. */
const CARRIES_STATES = /"(recover|migrated|carried|seed|large)":/
const OPENING_BYTES = 256

/** Only a message that carries whole states may be larger than one state. */
export function isTooLarge(message: Buffer): boolean {
  return message.length > MAX_BYTES && !CARRIES_STATES.test(message.toString('latin1', 0, OPENING_BYTES))
}

export function parseMessage(message: Buffer, source: string): Json {
  if (isTooLarge(message)) throw tooLarge(source)
  return parseJson(decodeText(message, source), source, MESSAGE_WRAPPING, MAX_RECOVERY_BYTES)
}

export async function readMessage(c: RouteContext): Promise<Json> {
  return parseMessage(await readBody(c, MAX_RECOVERY_BYTES), 'The request')
}
