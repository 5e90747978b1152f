import { downloadState } from '../../client/ui/download.ts'
import { messageOf } from '../../sync/fault.ts'
import {
  type Changes,
  call,
  type OpenConflict,
  type Pairing,
  type Revision,
  type ServerStatus,
} from './api.ts'

interface HistoryPage {
  revisions: Revision[]
  more: boolean
}

/** What the owner's page shows, and what its buttons do. */
export class Model {
  status: ServerStatus | undefined
  /** Why the server's status is not known. */
  problem = ''
  conflicts: OpenConflict[] = []
  history: HistoryPage = { revisions: [], more: false }
  readonly changes = new Map<number, Changes>()
  pairing: Pairing | undefined
  /** The result of the last action, and the revision that it made. */
  toast: { text: string; isError?: boolean; rev?: number } | undefined
  readonly #changed: () => void

  constructor(changed: () => void) {
    this.#changed = changed
  }

  async refresh(): Promise<void> {
    try {
      const status = await call<ServerStatus>('_owner/status')
      if (status.rev !== this.status?.rev) {
        ;[this.conflicts, this.history] = await Promise.all([
          call<OpenConflict[]>('conflicts'),
          call<HistoryPage>('_owner/history'),
        ])
      }
      if (status.devices.length > (this.status?.devices.length ?? Infinity)) this.pairing = undefined
      this.status = status
      this.problem = ''
    } catch (error) {
      this.problem = messageOf(error)
    }
    this.#changed()
  }

  resolve({ id }: OpenConflict, restore: boolean): Promise<void> {
    return this.#write(
      `conflicts/${encodeURIComponent(id)}`,
      { restore },
      restore ? 'Restored.' : 'Conflict closed.',
    )
  }

  restore(rev: number): Promise<void> {
    return this.#write(`history/${rev}`, {}, `Restored revision ${rev}.`)
  }

  importFile(file: File): Promise<void> {
    return this.#write('import', file, `Imported ${file.name}.`)
  }

  exportState(): Promise<void> {
    return this.#act(async () => downloadState(await call('state'), this.status?.title ?? ''))
  }

  showChanges({ rev, since }: Revision): Promise<void> {
    return this.#act(async () => {
      if (since !== undefined) this.changes.set(rev, await call(`_owner/history/${rev}?since=${since}`))
    })
  }

  showOlder(): Promise<void> {
    return this.#act(async () => {
      const { revisions } = this.history
      const last = revisions.at(-1)
      const older = await call<HistoryPage>(
        `_owner/history?before=${last?.since === undefined ? last?.rev : last.since + 1}`,
      )
      this.history = { revisions: [...revisions, ...older.revisions], more: older.more }
    })
  }

  addDevice(): Promise<void> {
    return this.#act(async () => {
      this.pairing = await call('_owner/codes', {})
    })
  }

  revoke(id: string): Promise<void> {
    return this.#act(async () => {
      const { name } = await call<{ name: string }>(`_owner/devices/${id}/revoke`, {})
      this.toast = { text: `Signed out ${name}.` }
    })
  }

  dismiss(): void {
    this.toast = undefined
    this.#changed()
  }

  #write(path: string, body: object, text: string): Promise<void> {
    return this.#act(async () => {
      const { rev } = await call<{ rev?: number }>(`_owner/${path}`, body)
      this.toast = { text, rev }
    })
  }

  async #act(action: () => Promise<void>): Promise<void> {
    try {
      await action()
    } catch (error) {
      this.toast = { text: messageOf(error), isError: true }
    }
    await this.refresh()
  }
}
