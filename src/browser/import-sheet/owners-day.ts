import type { JsonObject } from '../../shared/json.ts'
import type { Subject } from '../kit/page/formats.ts'

const { asNumber, asObject, today } = synctool.kit

/** Today as the tool's page has it: in a habit tracker, the day may end after midnight. */
export function ownersDay(tool: Subject['tool'], state: JsonObject): string {
  return today(tool === 'habits' ? asNumber(asObject(state.settings).dayStartsAt, 0) : 0)
}
