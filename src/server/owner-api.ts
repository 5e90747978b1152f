import { describePath } from '../store/describe.ts'
import type { Revision } from '../store/history.ts'
import { parseJsonFile } from '../store/json-text.ts'
import { diff } from '../sync/diff.ts'
import { Fault, messageOf } from '../sync/fault.ts'
import type { Json } from '../sync/json.ts'
import { readBody, readObject, sendJson } from './bodies.ts'
import { type App, type RouteContext, route, type Services } from './context.ts'
import { standingOf } from './origins.ts'
import type { ServedTool } from './served-tool.ts'

const BASE = '/api/_owner'
const REVISIONS_A_PAGE = 30
const CHANGES_SHOWN = 50

/** What the owner's page calls. Not public: the page and these routes always ship together. */
export function addOwnerApi(app: App, served: ServedTool, { policy, signIn, publicAddress }: Services): void {
  const { hub } = served
  const { access } = signIn

  /** Answers with the new revision, if there is one. Restoring the one before undoes it. */
  async function replace(c: RouteContext, state: Json, action: string): Promise<Response> {
    const rev = await hub.write((batch) => batch.replace(state, { device: c.var.visitor.name, action })?.rev)
    return sendJson(c, { rev })
  }

  app.use(`${BASE}/*`, (c, next) => {
    if (standingOf(c.env.incoming.headers, policy) === 'own') return next()
    throw new Fault('owner-only', "Only the server's own pages may do this.", 403)
  })

  route(app, `${BASE}/status`, {
    GET(c) {
      const { failure, notices, title } = served
      return sendJson(c, {
        title,
        notices,
        rev: hub.store.position.rev,
        connected: hub.listeners.size,
        failure: failure && messageOf(failure),
        pairing: signIn.mode !== 'none',
        devices: access.devices().map((device) => ({ ...device, isThisOne: device.id === c.var.visitor.id })),
      })
    },
  })

  route(app, `${BASE}/conflicts/:id`, {
    async POST(c) {
      const { restore } = await readObject(c)
      await hub.write((batch) =>
        batch.resolveConflict(c.req.param('id') ?? '', restore === true, c.var.visitor.name),
      )
      return sendJson(c, {})
    },
  })

  route(app, `${BASE}/history`, {
    GET(c) {
      const revisions: Revision[] = []
      for (const revision of hub.store.history.revisions(Number(c.req.query('before') ?? Infinity))) {
        if (revisions.length === REVISIONS_A_PAGE) return sendJson(c, { revisions, more: true })
        revisions.push(revision)
      }
      return sendJson(c, { revisions, more: false })
    },
  })

  route(app, `${BASE}/history/:rev`, {
    GET(c) {
      const { history } = hub.store
      const state = history.requireStateAt(Number(c.req.param('rev')))
      const operations = diff(history.stateAt(Number(c.req.query('since'))) ?? {}, state)
      const changes = operations.slice(0, CHANGES_SHOWN).map((operation) => {
        const { op, path, old, value } = { old: undefined, value: undefined, ...operation }
        return { op, place: describePath(state, path, value ?? old), old, value }
      })
      return sendJson(c, { changes, total: operations.length })
    },
    async POST(c) {
      const rev = Number(c.req.param('rev'))
      const state = hub.store.history.requireStateAt(rev)
      return replace(c, state, `Restored revision ${rev}`)
    },
  })

  route(app, `${BASE}/import`, {
    async POST(c) {
      const state = parseJsonFile(await readBody(c), 'The file')
      return replace(c, state, 'Imported a file')
    },
  })

  route(app, `${BASE}/codes`, {
    async POST(c) {
      const { origin = new URL(c.req.url).origin } = c.env.incoming.headers
      const pairing = access.createCode(publicAddress() ?? `${origin}/`)
      const { encode } = await import('uqr')
      return sendJson(c, { ...pairing, qr: encode(pairing.url, { border: 4 }).data })
    },
  })

  route(app, `${BASE}/devices/:id/revoke`, {
    POST: (c) => sendJson(c, access.revoke(c.req.param('id') ?? '')),
  })
}
