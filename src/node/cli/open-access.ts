import { Access } from '../access/access.ts'
import { type KnownTool, type Reach, reachFor } from '../access/reach.ts'
import { findToolSet, idOf } from '../tools/find-tools.ts'
import { actAsOwner } from './act-as-owner.ts'
import type { DataOptions } from './data-access.ts'

export interface ReachOptions extends DataOptions {
  tool?: string[]
  readOnly?: boolean
}

/** The devices and codes of the tool or tools here. */
export function openAccess({ data }: DataOptions): Access {
  const { tools } = findToolSet('.', data)
  actAsOwner(tools[0].dataFolder)
  return new Access(tools.map((tool) => tool.dataFolder))
}

export function knownTools({ data }: DataOptions): KnownTool[] {
  return findToolSet('.', data).tools.map((tool) => ({ tool, id: idOf(tool) }))
}

/** Opens the devices and codes here, for a new device of the reach that the flags ask for. */
export function openAccessFor(options: ReachOptions): { access: Access; reach: Reach } {
  const tools = knownTools(options)
  const access = openAccess(options)
  return { access, reach: reachFor(tools, options.tool ?? [], options.readOnly ?? false) }
}
