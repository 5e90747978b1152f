import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { Disk } from '../io/disk.ts'
import type { Tool } from '../tools/find-tools.ts'

export interface Grant {
  /** The tool's `synctool-id`, or else the mark in its data folder. Never its name, which another tool may take. */
  tool: string
  /** Its folder's name at the time, to show where the tool is not at hand. */
  name: string
  readOnly: boolean
}

/** The tools that a device may use. Undefined for one of the owner's, which may do everything. */
export type Reach = Grant[] | undefined
export type Right = 'none' | 'read' | 'write'

export interface KnownTool {
  tool: Tool
  id: string | undefined
}

const MARK_PREFIX = 'data:'
const disk = new Disk()
const markFile = ({ dataFolder }: Tool): string => join(dataFolder, 'access', 'mark')

function markOf(tool: Tool): string | undefined {
  return disk.stat(markFile(tool)) ? MARK_PREFIX + disk.read(markFile(tool)) : undefined
}

function keyOf({ tool, id }: KnownTool): string {
  if (id) return id
  if (!markOf(tool)) disk.replace(markFile(tool), Buffer.from(randomBytes(8).toString('hex')))
  return markOf(tool) as string
}

const isFor = (grant: Grant, { tool, id }: KnownTool): boolean =>
  grant.tool === (grant.tool.startsWith(MARK_PREFIX) ? markOf(tool) : id)

export function rightTo(tool: KnownTool, reach: Reach): Right {
  if (!reach) return 'write'
  const grants = reach.filter((grant) => isFor(grant, tool))
  if (!grants.length) return 'none'
  return grants.every((grant) => grant.readOnly) ? 'read' : 'write'
}

/** What `--tool` and `--read-only` ask for. Without names it is the tools that are here now, and no later one. */
export function reachFor(tools: KnownTool[], names: string[], readOnly: boolean): Reach {
  if (!names.length && !readOnly) return undefined
  const chosen = names.map((name) => {
    const found = tools.find(({ tool }) => tool.name === name.replace(/[/\\]$/, ''))
    if (found) return found
    const known = tools.map(({ tool }) => tool.name).join(', ')
    throw new Fault('no-tool', `No tool here is named "${name}". There is: ${known}.`)
  })
  const granted = names.length ? chosen : tools
  return joinReaches([granted.map((known) => ({ tool: keyOf(known), name: known.tool.name, readOnly }))])
}

/** All that any of them allows. */
export function joinReaches(reaches: Reach[]): Reach {
  if (reaches.includes(undefined)) return undefined
  const byTool = new Map<string, Grant>()
  for (const grant of (reaches as Grant[][]).flat()) {
    if (byTool.get(grant.tool)?.readOnly !== false) byTool.set(grant.tool, grant)
  }
  return [...byTool.values()]
}

/** From a file. What is damaged grants nothing. */
export function readGrants(stored: unknown): Grant[] {
  return (Array.isArray(stored) ? stored : [])
    .filter((grant) => typeof grant?.tool === 'string')
    .map(({ tool, name, readOnly }) => ({ tool, name: String(name), readOnly: readOnly !== false }))
}

/** With the names that the tools have now. */
export function withPresentNames(reach: Reach, tools: KnownTool[]): Reach {
  return reach?.map((grant) => ({
    ...grant,
    name: tools.find((tool) => isFor(grant, tool))?.tool.name ?? grant.name,
  }))
}

export function describeReach(reach: Reach): string {
  if (!reach) return 'all tools'
  return reach.map(({ name, readOnly }) => (readOnly ? `${name} (read-only)` : name)).join(', ') || 'nothing'
}
