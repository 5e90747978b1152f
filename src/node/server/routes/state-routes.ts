import { finished } from 'node:stream'
import { Fault } from '../../../shared/fault.ts'
import { getOwn, type Json } from '../../../shared/json.ts'
import type { Point } from '../../../shared/sync/replica.ts'
import { currentValue } from '../../../shared/sync/restore-conflict.ts'
import { checkRequest } from '../../../shared/sync/validate.ts'
import { describeConflict } from '../../store/revisions/describe.ts'
import type { RouteContext } from '../context.ts'
import { JSON_HEADERS, matchesTag, Payload, readObject, sendJson } from '../http/bodies.ts'
import { holdReply } from '../http/transit.ts'
import { readPatch } from '../patches/patch-request.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { readMessage } from '../sync/sync-request.ts'
import type { Routes } from './routes.ts'

/** The epoch is part of the tag because a restored backup counts the same revision numbers again. */
const etagOf = ({ epoch, rev }: Point): string => `"${rev}-${epoch}"`

function checkPreconditions({ env: { incoming } }: RouteContext, current: Point): void {
  const { 'if-match': expected, 'if-none-match': unwanted = '' } = incoming.headers
  if (expected !== undefined && !matchesTag(expected, etagOf(current)))
    throw new Fault('stale', 'The state has changed since it was read. Read it again.', 412)
  // Before the first revision there is no state for `*` to match.
  if (unwanted === '*' ? current.rev > 0 : matchesTag(unwanted, etagOf(current)))
    throw new Fault('exists', 'There is a state that If-None-Match rules out, so nothing was written.', 412)
}

/** A tool's state, conflicts and sync. */
export function addStateRoutes(routes: Routes, served: ServedTool): void {
  const { hub } = served
  let cached: { rev: number; state: Json; headers: Record<string, string>; payload: Payload } | undefined

  /** `change` gets the state as it is when its turn comes, so no edit falls between reading and writing. */
  async function write(c: RouteContext, change: (state: Json) => Json): Promise<Response> {
    const etag = await hub.write((batch) => {
      checkPreconditions(c, batch)
      batch.replace(change(batch.state), { device: c.var.visitor.name })
      return etagOf(batch)
    })
    return new Response('{"ok":true}', { headers: { ETag: etag, ...JSON_HEADERS } })
  }

  routes.add('/api/state', {
    GET(c) {
      const { head } = hub.store
      if (cached?.rev !== head.rev || cached.state !== head.state) {
        const headers = { ETag: etagOf(head), ...JSON_HEADERS }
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
      return write(c, () => state)
    },
    PATCH: async (c) => write(c, await readPatch(c)),
  })

  routes.add('/api/conflicts', {
    GET(c) {
      const { state, conflicts } = hub.store.head
      const listed = conflicts.map((conflict) => {
        const { id, rev, time, device, kind, reason, path, value } = conflict
        const current = kind === 'unapplied' ? undefined : currentValue(state, conflict)
        return {
          id,
          rev,
          time,
          device,
          kind,
          reason,
          path,
          place: describeConflict(state, conflict),
          value,
          current,
        }
      })
      return sendJson(c, listed)
    },
  })

  // A POST is also how a device reads. The exchange refuses what a read-only one would change.
  routes.add(
    '/api/sync',
    {
      async POST(c) {
        const caller = served.callerOf(new URL(c.req.url).searchParams, c.var.visitor)
        const request = checkRequest(await readMessage(c, caller))
        const reply = await new Promise<string>((resolve, failed) => {
          const done = (text: string): void => {
            finished(c.env.outgoing, holdReply(c.var.visitor.id, text))
            resolve(text)
          }
          hub.sync(request, caller, { done, failed })
        })
        const { error } = reply.includes('"error":') ? JSON.parse(reply) : { error: undefined }
        if (error)
          return new Response(reply, { status: caller.readOnly ? 403 : 409, headers: { ...JSON_HEADERS } })
        return new Payload(reply).respond(c, JSON_HEADERS)
      },
    },
    'read',
  )
}
