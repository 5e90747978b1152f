import { Fault } from '../../../shared/fault.ts'
import { type KnownTool, type Right, rightTo } from '../../access/reach.ts'
import type { Visitor } from './sign-in.ts'

/** What a request asks of a device: to see the tool, to change it, or to be one of the owner's. */
export type Need = 'read' | 'write' | 'owner'

export const readOnly = (): Fault => new Fault('read-only', 'This device is read-only.', 403)

/** Why the visitor may not, if so. Outside any tool there is nothing that a limited device may change. */
export function refusalOf({ reach }: Visitor, need: Need, tool?: KnownTool): Fault | undefined {
  if (!reach) return undefined
  const right: Right = tool ? rightTo(tool, reach) : 'read'
  if (right === 'none') return new Fault('out-of-reach', 'This device is not paired for this tool.', 403)
  if (need === 'owner') return new Fault('owner-only', "Only the owner's devices may do this.", 403)
  return need === 'write' && right === 'read' ? readOnly() : undefined
}
