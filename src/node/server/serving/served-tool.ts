import { readFileSync, statSync } from 'node:fs'
import { Fault, type Warn } from '../../../shared/fault.ts'
import { rightTo } from '../../access/reach.ts'
import { Disk } from '../../io/disk.ts'
import { FileFolder } from '../../store/files/file-folder.ts'
import { Sweeper } from '../../store/files/sweeper.ts'
import type { Store } from '../../store/store.ts'
import { pageIn, type Tool } from '../../tools/find-tools.ts'
import { type PageInfo, readPageInfo } from '../../tools/page-tags.ts'
import { ToolVersion } from '../../tools/tool-version.ts'
import type { Visitor } from '../auth/sign-in.ts'
import type { Caller } from '../sync/exchange.ts'
import { Hub } from '../sync/hub.ts'

const HEALTH_CACHE_MS = 500

/** A tool while it is served. */
export class ServedTool {
  readonly tool: Tool
  readonly hub: Hub
  readonly version: ToolVersion
  readonly files: FileFolder
  readonly sweeper: Sweeper
  /** What the owner's page should tell of: damage and repairs since the start. */
  readonly notices: string[]
  #page: PageInfo = { id: undefined, title: undefined, meta: new Map() }
  #pageStamp = ''
  #health: { at: number; failure?: unknown } = { at: -Infinity }

  constructor(tool: Tool, store: Store, notices: string[], warn: Warn) {
    this.tool = tool
    this.hub = new Hub(store)
    this.version = new ToolVersion(tool)
    this.notices = notices
    const disk = new Disk()
    this.files = new FileFolder(disk, tool.dataFolder)
    this.sweeper = new Sweeper(store, this.files, tool.dataFolder, { disk, now: Date.now, warn })
  }

  /** What `index.html` says now. While an editor is between removing and writing it, what it said last. */
  get page(): PageInfo {
    const path = pageIn(this.tool.folder)
    const stats = statSync(path, { throwIfNoEntry: false })
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`
    if (stats?.size && stamp !== this.#pageStamp) {
      this.#page = readPageInfo(readFileSync(path))
      this.#pageStamp = stamp
    }
    return this.#page
  }

  get id(): string | undefined {
    return this.page.id
  }

  get title(): string {
    return this.page.title ?? this.tool.name
  }

  /** Who is syncing. A page of another tool is refused: it may be an old tab on a port that we now have. */
  callerOf(query: URLSearchParams, visitor: Visitor): Caller {
    if (query.get('tool') !== this.id) {
      throw new Fault(
        'wrong-tool',
        'Another tool is served at this address now. Edits stay on this device.',
        409,
      )
    }
    return {
      device: visitor.name,
      schema: Number(query.get('schema')) || 1,
      readOnly: this.isReadOnlyFor(visitor),
      isLimited: visitor.reach !== undefined,
    }
  }

  isReadOnlyFor({ reach }: Visitor): boolean {
    return rightTo(this, reach) !== 'write'
  }

  /** Why the data cannot be written, if so. Anyone may ask, so the disk is tried twice a second at most. */
  get failure(): unknown {
    if (performance.now() - this.#health.at > HEALTH_CACHE_MS) {
      this.#health = { at: performance.now() }
      try {
        this.hub.store.checkHealth()
      } catch (failure) {
        this.#health.failure = failure
      }
    }
    return this.#health.failure
  }
}
