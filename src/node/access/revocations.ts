import { Fault } from '../../shared/fault.ts'
import type { Replica } from '../../shared/sync/replica.ts'
import type { Store } from '../store/store.ts'
import type { Access } from './access.ts'

const LINEAGE_PREFIX = 'revoked-'

const knowsRevoked = (store: Store, id: string): boolean =>
  store.position.rev > 0 && Object.hasOwn(store.head.lineage, LINEAGE_PREFIX + id)

/** For what a limited device brings back: else it could revoke any device by claiming that it was. */
export function withoutRevocations(replica: Replica): Replica {
  const lineage = Object.entries(replica.lineage).filter(([name]) => !name.startsWith(LINEAGE_PREFIX))
  if (replica.epoch.startsWith(LINEAGE_PREFIX))
    throw new Fault('bad-request', 'That is no epoch of a server.')
  return { ...replica, lineage: Object.fromEntries(lineage) }
}

/**
 * Keeps the tools' lineages and the revoked devices in step. A lineage only grows, and every device holds it and
 * brings it back, so a revocation that is written there outlives a restored backup.
 */
export class Revocations {
  readonly #access: Access
  readonly #stores: () => Store[]
  readonly #firstSeenAt = new WeakMap<Store, number>()

  constructor(access: Access, stores: () => Store[]) {
    this.#access = access
    this.#stores = stores
    access.isRevokedElsewhere = (id) => stores().some((store) => knowsRevoked(store, id))
  }

  tick(): void {
    for (const store of this.#stores()) {
      try {
        this.#keepInStep(store)
      } catch {
        // The store reports a disk that fails, and the next tick tries again.
      }
    }
  }

  #keepInStep(store: Store): void {
    const { rev } = store.position
    if (!this.#firstSeenAt.has(store)) this.#firstSeenAt.set(store, rev)
    // A first revision would keep a page's `initial` out.
    if (rev === 0) return
    for (const id of this.#access.idsOf('device')) if (knowsRevoked(store, id)) this.#access.markRevoked(id)
    for (const id of this.#access.idsOf('revoked')) {
      if (knowsRevoked(store, id)) continue
      const { name = id, revoked } = this.#access.revocationOf(id)
      // Those of 0.1.0 have no time. They wait for an edit, so that opening a folder does not change its history.
      if (!revoked && rev === this.#firstSeenAt.get(store)) continue
      const author = { device: 'server', action: `Revoked the device "${name}"` }
      store.transact((batch) => batch.apply([], author, { lineage: { [LINEAGE_PREFIX + id]: 1 } }))
    }
  }
}
