import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Fault, type Warn } from '../../../shared/fault.ts'
import { explain } from '../../io/explain.ts'
import { renamePatiently } from '../../io/rename.ts'
import { findToolsIn, idOf, pageIn, type Tool, type ToolSet } from '../../tools/find-tools.ts'
import { contentStamp, findRenamed, inodeOf, pagesStamp } from './folder-changes.ts'
import { isCopyOf, type Opened, openTools, refuseReservedName, sameId } from './open-tools.ts'
import type { ServedTool } from './served-tool.ts'

export interface ToolChange {
  tools: ServedTool[]
  came?: Opened
  left?: ServedTool
}

interface Watched extends Opened {
  inode: string | undefined
  id: string | undefined
}

/** A tool that is not served yet. */
interface Candidate {
  stamp: string
  refusal?: string
  looksSinceRefusal: number
}

export const LOOK_MS = 400
/** What refused a tool may end without a trace in its folder, as another server does. */
const LOOKS_BEFORE_RETRY = 25

/** Keeps the served tools in step with their folder, as tools are made, renamed and removed. */
export class ToolWatch {
  onChange: (change: ToolChange) => void = () => {}
  #watched: Watched[]
  readonly #folder: string
  readonly #inode: string | undefined
  readonly #isOneTool: boolean
  /** `--data`. */
  readonly #data: string | undefined
  readonly #warn: Warn
  readonly #candidates = new Map<string, Candidate>()
  /** By id. With `--data`, a renamed tool's data does not come along by itself. */
  readonly #formerData = new Map<string | undefined, string>()
  /** By id, the name that each tool had at the start. */
  readonly #firstNames: Map<string | undefined, string>
  #missing = new Set<Watched>()
  #found: { folder: string; stamp?: string; tools: Tool[] }
  #isLooking = false

  constructor(toolSet: ToolSet, opened: Opened[], data: string | undefined, warn: Warn) {
    this.#warn = warn
    this.#folder = toolSet.folder
    this.#found = toolSet
    this.#inode = inodeOf(toolSet.folder)
    this.#isOneTool = toolSet.tools[0].folder === toolSet.folder
    this.#data = data === undefined ? undefined : resolve(data)
    this.#watched = opened.map(watched)
    this.#firstNames = new Map(opened.map(({ served }) => [served.id, served.tool.name]))
  }

  get tools(): ServedTool[] {
    return this.#watched.map(({ served }) => served)
  }

  async look(): Promise<void> {
    if (this.#isLooking) return
    this.#isLooking = true
    try {
      const found = this.#find()
      // Twice, since a folder that is being swapped for its backup is gone for a moment.
      const missing = this.#watched.filter((one) => this.#hasLeft(one, found))
      for (const one of missing) if (this.#missing.has(one)) this.#close(one)
      this.#missing = new Set(missing)
      const unserved = found.filter(({ folder }) => !this.tools.some(({ tool }) => tool.folder === folder))
      for (const folder of this.#candidates.keys()) {
        if (!unserved.some((tool) => tool.folder === folder)) this.#candidates.delete(folder)
      }
      for (const tool of unserved) await this.#consider(tool)
    } catch {
      // The folder changed while it was read. The next look sees the result.
    } finally {
      this.#isLooking = false
    }
  }

  #find(): Tool[] {
    const isInPlace = existsSync(this.#isOneTool ? pageIn(this.#folder) : this.#folder)
    const folder = (!isInPlace && findRenamed(this.#folder, this.#inode)) || this.#folder
    const stamp = pagesStamp(folder)
    if (stamp !== this.#found.stamp) {
      this.#found = { folder, stamp, tools: stamp ? findToolsIn(folder, this.#isOneTool) : [] }
    }
    return this.#found.tools
  }

  /** A page that is gone or broken may be in the middle of an edit, and does not end a tool whose data is there. */
  #hasLeft(one: Watched, found: Tool[]): boolean {
    const { folder, name } = one.served.tool
    const isFound = found.some((tool) => tool.folder === folder && tool.name === name)
    const inode = inodeOf(folder)
    if (inode === one.inode && existsSync(one.served.tool.dataFolder)) {
      one.id = one.served.id
      // Its folder is as it was, but the link that led to it is not, or the renamed parent is back in its place.
      return (
        !isFound && inodeOf(this.#isOneTool ? this.#found.folder : join(this.#found.folder, name)) !== inode
      )
    }
    if (!isFound || one.served.id !== one.id) return true
    one.inode = inode
    return false
  }

  #close(one: Watched): void {
    const { served, lock, id } = one
    this.#watched = this.#watched.filter((other) => other !== one)
    this.onChange({ tools: this.tools, left: served })
    // All that was acknowledged is in the journal. Writing now could make the folder again.
    lock.release()
    this.#formerData.set(id, served.tool.dataFolder)
    for (const candidate of this.#candidates.values()) candidate.looksSinceRefusal = LOOKS_BEFORE_RETRY
  }

  async #consider(found: Tool): Promise<void> {
    const stamp = contentStamp(found.folder, found.dataFolder)
    const known = this.#candidates.get(found.folder)
    if (known?.stamp !== stamp) {
      this.#candidates.set(found.folder, {
        stamp,
        refusal: known?.refusal,
        looksSinceRefusal: LOOKS_BEFORE_RETRY,
      })
      return
    }
    // A renamed tool leaves before it comes, or it would be its own twin.
    if (this.#watched.some((one) => this.#missing.has(one))) return
    if (known.looksSinceRefusal++ < LOOKS_BEFORE_RETRY) return
    try {
      const tool = this.#admit(found)
      const [came] = (await openTools({ folder: this.#folder, tools: [tool] }, this.#warn)) as [Opened]
      this.#watched = [...this.#watched, watched(came)].sort((a, b) =>
        a.served.tool.name < b.served.tool.name ? -1 : 1,
      )
      this.onChange({ tools: this.tools, came })
    } catch (error) {
      const refusal = `${found.name} is not served: ${explain(error)}`
      if (refusal !== known.refusal) this.#warn(refusal)
      Object.assign(known, {
        refusal,
        looksSinceRefusal: 0,
        stamp: contentStamp(found.folder, found.dataFolder),
      })
    }
  }

  /** Refuses before anything is written into the tool's folder. */
  #admit(tool: Tool): Tool {
    const id = idOf(tool)
    const twin = this.tools.find((served) => id && served.id === id)
    // A backup that is unpacked in a tool's place takes over from the folder that was moved out of its way.
    const hasFirstName = this.#firstNames.get(id) === tool.name && !isCopyOf(tool.name, twin?.tool.name ?? '')
    const isBack = twin && (hasFirstName || isCopyOf(twin.tool.name, tool.name))
    if (isBack) this.#close(this.#watched.find(({ served }) => served === twin) as Watched)
    else if (twin) throw sameId(`${twin.tool.name} has`)
    if (!this.#isOneTool) refuseReservedName(tool)
    return this.#data === undefined ? tool : { ...tool, dataFolder: this.#placeData(tool, id, this.#data) }
  }

  /** Where a restart would look for it: the one tool's data is `--data` itself, and that of several lies below. */
  #placeData({ name }: Tool, id: string | undefined, data: string): string {
    const former = id === undefined ? undefined : this.#formerData.get(id)
    if (this.#isOneTool || former === data) return data
    const alone = this.tools.find(({ tool }) => tool.dataFolder === data)?.tool.name
    if (alone) {
      throw new Fault(
        'bad-flag',
        `--data holds the data of ${alone} alone. Stop the server, move what is in ${data} into ${join(data, alone)}, and start it again.`,
      )
    }
    const place = join(data, name)
    if (former && existsSync(former) && !existsSync(place)) renamePatiently(former, place)
    return place
  }
}

function watched(opened: Opened): Watched {
  return { ...opened, inode: inodeOf(opened.served.tool.folder), id: opened.served.id }
}
