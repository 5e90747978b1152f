import { describePath } from '../store/revisions/describe.ts'
import { Fault } from '../sync/fault.ts'
import { getOwn, type Json } from '../sync/json.ts'
import type { Point } from '../sync/replica.ts'
import { currentValue } from '../sync/restore-conflict.ts'
import { checkRequest } from '../sync/validate.ts'
import { JSON_HEADERS, matchesTag, Payload, readObject, sendJson } from './bodies.ts'
import type { Routes } from './routes.ts'
import type { ServedTool } from './served-tool.ts'
import { readMessage } from './sync-request.ts'

/** The epoch is part of the tag because a restored backup counts the same revision numbers again. */
const tagOf = ({ epoch, rev }: Point): string => `"${rev}-${epoch}"`

/** A tool's state, conflicts and sync. */
export function addApi(routes: Routes, served: ServedTool): void {
  const { hub } = served
  let cached: { rev: number; state: Json; headers: Record<string, string>; payload: Payload } | undefined

  routes.add('/api/state', {
    GET(c) {
      const { head } = hub.store
      if (cached?.rev !== head.rev || cached.state !== head.state) {
        const headers = { ETag: tagOf(head), ...JSON_HEADERS }
        cached = {
          rev: head.rev,
          state: head.state,
          headers,
          payload: new Payload(JSON.stringify(head.state)),
        }
      }
      return cached.payload.respond(c, cached.headers)
    },
    async POST(c) {
      const state = getOwn(await readObject(c), 'state')
      if (state === undefined)
        throw new Fault('bad-request', 'The request has no "state". Send {"state": ...}.')
      const expected = c.env.incoming.headers['if-match']
      const tag = await hub.write((batch) => {
        if (expected !== undefined && !matchesTag(expected, tagOf(batch))) {
          throw new Fault('stale', 'The state has changed since it was read. Read it again.', 412)
        }
        batch.replace(state, { device: c.var.visitor.name })
        return tagOf(batch)
      })
      return new Response('{"ok":true}', { headers: { ETag: tag, ...JSON_HEADERS } })
    },
  })

  routes.add('/api/conflicts', {
    GET(c) {
      const { state, conflicts } = hub.store.head
      const listed = conflicts.map((conflict) => {
        const { id, rev, time, device, kind, reason, path, value, row } = conflict
        const current = kind === 'unapplied' ? undefined : currentValue(state, conflict)
        return {
          id,
          rev,
          time,
          device,
          kind,
          reason,
          path,
          place: describePath(state, path, row ? undefined : value),
          value,
          current,
        }
      })
      return sendJson(c, listed)
    },
  })

  routes.add('/api/sync', {
    async POST(c) {
      const caller = served.callerOf(new URL(c.req.url).searchParams, c.var.visitor)
      const request = checkRequest(await readMessage(c))
      const reply = await new Promise<string>((done, failed) => hub.sync(request, caller, { done, failed }))
      return new Payload(reply).respond(c, JSON_HEADERS)
    },
  })
}
