import type {
  Comparison,
  ConflictPage,
  HistoryPage,
  Pairing,
  ReachChoice,
  Revision,
  ServerStatus,
  ShownConflict,
  Token,
} from '../../../shared/api/owner.ts'
import { messageOf } from '../../../shared/fault.ts'
import type { Conflict } from '../../../shared/sync/replica.ts'
import type { Choice } from '../../../shared/sync/restore-conflict.ts'
import { downloadState } from '../../dom/download.ts'
import { call } from './api.ts'

/** What lies over the page. Its content loads below its buttons, so none of them moves. */
export type Dialog = { problem?: string } & (
  | { kind: 'revision'; revision: Revision; changes?: Comparison }
  | { kind: 'set-aside'; place: string; text?: string }
  | { kind: 'close-all'; total: number; fingerprint: string }
)

const SETTLED = { keep: 'Conflict closed.', restore: 'Restored.', both: 'Kept both.' }

/** What the owner's page shows, and what its buttons do. */
export class Model {
  status: ServerStatus | undefined
  /** Why the server's status is not known. */
  problem = ''
  conflicts: ConflictPage | undefined
  history: HistoryPage = { revisions: [], more: false }
  dialog: Dialog | undefined
  pairing: Pairing | undefined
  token: Token | undefined
  /** The result of the last action, and the revision that it made. */
  toast: { text: string; isError?: boolean; rev?: number } | undefined
  readonly #changed: () => void
  /** The position of a conflict on the page that is wanted. */
  #conflictsAt = 0
  #refreshed: Promise<void> = Promise.resolve()

  constructor(changed: () => void) {
    this.#changed = changed
  }

  /** One at a time, so that a slow answer never replaces a newer one. */
  refresh(): Promise<void> {
    this.#refreshed = this.#refreshed.then(() => this.#load())
    return this.#refreshed
  }

  async #load(): Promise<void> {
    try {
      const status = await call<ServerStatus>('_owner/status')
      const isNew = status.rev !== this.status?.rev
      const at = this.#conflictsAt
      const [conflicts, history] = await Promise.all([
        isNew || at !== this.conflicts?.first
          ? call<ConflictPage>(`_owner/conflicts?at=${at}`)
          : this.conflicts,
        isNew ? call<HistoryPage>('_owner/history') : undefined,
      ])
      this.conflicts = conflicts
      if (at === this.#conflictsAt) this.#conflictsAt = conflicts.first
      this.history = history ?? this.history
      const hasNewDevice = this.status && status.devices.length > this.status.devices.length
      if (hasNewDevice) this.pairing = undefined
      this.status = status
      this.problem = ''
    } catch (error) {
      this.problem = messageOf(error)
    }
    this.#changed()
  }

  showConflictsAt(position: number): Promise<void> {
    this.#conflictsAt = position
    return this.refresh()
  }

  settle({ id, rev }: ShownConflict, choice: Choice): Promise<void> {
    return this.#write(`conflicts/${encodeURIComponent(id)}`, { choice, rev }, SETTLED[choice])
  }

  showSetAside({ id, place }: ShownConflict): Promise<void> {
    return this.open({ kind: 'set-aside', place }, async () => {
      const { value } = await call<Conflict>(`_owner/conflicts/${encodeURIComponent(id)}`)
      return { text: typeof value === 'string' ? value : JSON.stringify(value, undefined, 2) }
    })
  }

  closeAll(fingerprint: string): Promise<void> {
    return this.#write('conflicts', { fingerprint }, 'Closed all conflicts.')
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

  showRevision(revision: Revision): Promise<void> {
    const { rev, since } = revision
    return this.open({ kind: 'revision', revision }, async () =>
      since === undefined ? {} : { changes: await call(`_owner/history/${rev}?since=${since}`) },
    )
  }

  /** Shows a dialog at once, and again with what `load` adds to it. */
  async open(dialog: Dialog, load?: () => Promise<Partial<Dialog>>): Promise<void> {
    this.dialog = dialog
    this.#changed()
    Object.assign(dialog, await load?.().catch((error) => ({ problem: messageOf(error) })))
    this.#changed()
  }

  closeDialog(): void {
    this.dialog = undefined
    this.#changed()
  }

  showOlder(): Promise<void> {
    return this.#act(async () => {
      const { revisions } = this.history
      const last = revisions.at(-1)
      // A burst of typing is one row, which reaches back to the revision after `since`.
      const oldestShown = last?.since === undefined ? last?.rev : last.since + 1
      const older = await call<HistoryPage>(`_owner/history?before=${oldestShown}`)
      this.history = { revisions: [...revisions, ...older.revisions], more: older.more }
    })
  }

  addDevice(choice: ReachChoice): Promise<void> {
    return this.#act(async () => {
      this.pairing = await call('_owner/codes', choice)
      this.token = undefined
    })
  }

  addToken(name: string, choice: ReachChoice): Promise<void> {
    return this.#act(async () => {
      this.token = await call('_owner/tokens', { name, ...choice })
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
    this.closeDialog()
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
