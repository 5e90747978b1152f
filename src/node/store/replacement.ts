import type { Json } from '../../shared/json.ts'
import type { Operation } from '../../shared/sync/operations.ts'
import type { Store } from './store.ts'

/** What a command asks the lock's holder to commit: a new state, or operations that merge with other edits. */
export type Replacement = { action: string } & ({ state: Json } | { operations: Operation[] })

/** Where operations meet an edit that came in meanwhile, that edit stands. */
export function commitReplacement(store: Store, replacement: Replacement): number | undefined {
  const author = { device: 'command line', action: replacement.action }
  return store.transact((batch) =>
    'operations' in replacement
      ? batch.apply(replacement.operations, author, {}, true).rev
      : batch.replace(replacement.state, author)?.rev,
  )
}
