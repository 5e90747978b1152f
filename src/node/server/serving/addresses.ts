import type { ServedTool } from './served-tool.ts'

/** The tool that answers a request. It is `nested` if the path's first segment is not part of its own paths. */
export interface Destination {
  served: ServedTool
  nested: boolean
}

/**
 * Which tool lies at which address: one at `/`, or several at `/<name>/`. Addresses change as tools come and go,
 * and a device may come back to an old one years later. So its edits go by the tool's id, whatever the address.
 */
export class Addresses {
  tools: ServedTool[] = []
  /** Once set it stays, so that removing a tool does not move another. */
  hasLauncher = false
  /** The tool that was at `/` before the launcher. A page without an id cannot name its tool. */
  #formerRoot: ServedTool | undefined
  readonly #idsOfFormerNames = new Map<string, string>()
  readonly #hasOwnEntry: (served: ServedTool, name: string) => boolean

  /** `hasOwnEntry` tells whether a tool's folder holds something of this name. */
  constructor(hasOwnEntry: (served: ServedTool, name: string) => boolean) {
    this.#hasOwnEntry = hasOwnEntry
  }

  use(tools: ServedTool[]): void {
    for (const { tool, id } of this.tools) if (id) this.#idsOfFormerNames.set(tool.name, id)
    if (!this.hasLauncher) this.#formerRoot = this.tools[0]
    this.hasLauncher ||= tools.length > 1
    this.tools = tools
  }

  /** Undefined for what no tool answers: the launcher, and addresses that are vacant. */
  destinationOf(url: string): Destination | undefined {
    const [, path = '', query] = /^(?:https?:\/\/[^/]*)?([^?]*)\??(.*)/.exec(url) ?? []
    const [isApi, prefix, route] = /^(\/[^/]+)?\/api\/(sync|_files|state)$/.exec(path) ?? []
    const addressed = this.#addressedBy(path)
    if (!isApi) return addressed
    const nested = prefix !== undefined
    const there = addressed?.nested === nested ? addressed : undefined
    if (route === 'state') {
      const former = !nested && this.tools.find((served) => served === this.#formerRoot)
      return addressed ?? (former ? { served: former, nested } : undefined)
    }
    const id = new URLSearchParams(query).get('tool')
    if (route === '_files' || there?.served.id === id) return there
    const owner = this.withId(id)
    return owner ? { served: owner, nested } : there
  }

  withId(id: string | null | undefined): ServedTool | undefined {
    return id ? this.tools.find((served) => served.id === id) : undefined
  }

  /** Also by a name that it had earlier in this run. */
  withName(name: string | undefined): ServedTool | undefined {
    return this.#named(name) ?? this.withId(this.#idsOfFormerNames.get(name ?? ''))
  }

  /** Relative to the root. */
  pathOf({ tool }: ServedTool): string {
    return this.hasLauncher ? `./${encodeURIComponent(tool.name)}/` : './'
  }

  #named(name: string | undefined): ServedTool | undefined {
    return this.tools.find(({ tool }) => tool.name === name)
  }

  #addressedBy(path: string): Destination | undefined {
    const name = decodeName(/^\/([^/]+)\//.exec(path)?.[1])
    const named = this.#named(name)
    if (this.hasLauncher) return named && { served: named, nested: true }
    // A tool that is alone again is still found where it was among several.
    const isAlias = named && !isReservedName(named.tool.name) && !this.#hasOwnEntry(named, named.tool.name)
    const [only] = this.tools
    return only && { served: only, nested: Boolean(isAlias) }
  }
}

/** Whether the server uses `/<name>/` itself. */
export const isReservedName = (name: string): boolean => name === 'api' || name === '_sync'

export function decodeName(encoded = ''): string | undefined {
  try {
    return decodeURIComponent(encoded)
  } catch {
    return undefined
  }
}
