import type {
  ConflictPage,
  FileTally,
  HistoryPage,
  Revision,
  ServerStatus,
} from '../../../shared/api/owner.ts'
import { Fault, messageOf } from '../../../shared/fault.ts'
import type { Json } from '../../../shared/json.ts'
import { parseJsonFile } from '../../io/json-text.ts'
import { backupStatus } from '../../store/backup-note.ts'
import { compare } from '../../store/comparison/compare.ts'
import { conflictPage } from '../../store/comparison/conflict-page.ts'
import { mentionsInHead, tallyFiles } from '../../store/files/mentions.ts'
import type { Need } from '../auth/rights.ts'
import type { RouteContext, Services } from '../context.ts'
import { readBody, readObject, sendJson } from '../http/bodies.ts'
import { standingOf } from '../http/origins.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { deviceRoutes, devicesFor } from './device-routes.ts'
import { closeAll, findConflict, fingerprintOf, settle } from './owner-conflicts.ts'
import type { Handlers, Routes } from './routes.ts'

const REVISIONS_A_PAGE = 30

/** What the owner's page calls. Not public: the page and these routes always ship together. */
export function addOwnerRoutes(
  routes: Routes,
  served: ServedTool,
  tools: () => ServedTool[],
  services: Services,
): void {
  const { hub } = served
  const { policy, signIn } = services

  /** Answers with the new revision, if there is one. Restoring the one before undoes it. */
  async function replace(c: RouteContext, state: Json, action: string): Promise<Response> {
    const rev = await hub.write((batch) => batch.replace(state, { device: c.var.visitor.name, action })?.rev)
    return sendJson(c, { rev })
  }

  /** Else a page that `--cors` lets in could pair a device of its own. */
  function add(path: string, handlers: Handlers, need?: Need): void {
    const checked = Object.entries(handlers).map(([method, handler]) => [
      method,
      (c: RouteContext) => {
        if (standingOf(c.env.incoming.headers, policy) === 'own') return handler(c)
        throw new Fault('owner-only', "Only the server's own pages may do this.", 403)
      },
    ])
    routes.add(`/api/_owner/${path}`, Object.fromEntries(checked), need)
  }

  /** The status must be told of data that cannot be read, too. */
  function filesNamed(): FileTally {
    try {
      return tallyFiles(mentionsInHead(hub.store.head), served.files.list())
    } catch {
      return { present: 0, missing: 0 }
    }
  }

  add('status', {
    GET(c) {
      const { failure, notices, title } = served
      return sendJson(c, {
        title,
        notices: c.var.visitor.reach ? [] : notices,
        files: filesNamed(),
        backup: c.var.visitor.reach ? undefined : backupStatus(served.tool.dataFolder),
        rev: hub.store.position.rev,
        connected: hub.listeners.size,
        failure: failure ? messageOf(failure) : undefined,
        pairing: signIn.mode !== 'none',
        readOnly: served.isReadOnlyFor(c.var.visitor),
        ...devicesFor(c.var.visitor, tools(), services),
      } satisfies ServerStatus)
    },
  })

  add('conflicts', {
    GET(c) {
      const { head } = hub.store
      const page = conflictPage(head, Number(c.req.query('at')))
      return sendJson(c, { ...page, fingerprint: fingerprintOf(head.conflicts) } satisfies ConflictPage)
    },
    async POST(c) {
      const { fingerprint } = await readObject(c)
      await hub.write((batch) => closeAll(batch, fingerprint, c.var.visitor.name))
      return sendJson(c, {})
    },
  })

  add('conflicts/:id', {
    GET: (c) => sendJson(c, findConflict(hub.store.head.conflicts, c.req.param('id') ?? '')),
    async POST(c) {
      const body = await readObject(c)
      await hub.write((batch) => settle(batch, c.req.param('id') ?? '', body, c.var.visitor.name))
      return sendJson(c, {})
    },
  })

  add('history', {
    GET(c) {
      const revisions: Revision[] = []
      for (const revision of hub.store.history.revisions(Number(c.req.query('before') ?? Infinity))) {
        if (revisions.length === REVISIONS_A_PAGE)
          return sendJson(c, { revisions, more: true } satisfies HistoryPage)
        revisions.push(revision)
      }
      return sendJson(c, { revisions, more: false } satisfies HistoryPage)
    },
  })

  add('history/:rev', {
    GET(c) {
      const { history } = hub.store
      const state = history.requireStateAt(Number(c.req.param('rev')))
      return sendJson(c, compare(history.stateAt(Number(c.req.query('since'))) ?? {}, state, state))
    },
    async POST(c) {
      const rev = Number(c.req.param('rev'))
      const state = hub.store.history.requireStateAt(rev)
      return replace(c, state, `Restored revision ${rev}`)
    },
  })

  add('import', {
    async POST(c) {
      const state = parseJsonFile(await readBody(c), 'The file')
      return replace(c, state, 'Imported a file')
    },
  })

  for (const [path, handlers] of Object.entries(deviceRoutes(tools, services))) add(path, handlers, 'owner')
}
