import type { IncomingMessage } from 'node:http'
import { basename } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { MAX_ATTACHED_BYTES } from '../../../shared/limits.ts'
import { OWN_ANSWER_HEADER } from '../../../shared/sync/protocol.ts'
import { UNKNOWN_TYPE } from '../../io/media-types.ts'
import { tooLargeAFile } from '../../store/files/file-folder.ts'
import { namedBy } from '../../store/files/mentions.ts'
import { extensionFor, isFileId, newFileId, typeOfName } from '../../store/files/names.ts'
import { asStorageFault } from '../../store/store.ts'
import type { RouteContext } from '../context.ts'
import { bodyTypeOf, cutOff, JSON_HEADERS } from '../http/bodies.ts'
import { statusFault } from '../http/errors.ts'
import { type Headers, streamFile } from '../http/send-file.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import type { Routes } from './routes.ts'

/** What curl sends when it is told no type. */
const DEFAULT_TYPES = ['', 'application/x-www-form-urlencoded', UNKNOWN_TYPE]
/** Nothing in these can run as a page, and a sandbox would stop the browser's own viewer. */
const NEEDS_VIEWER = /^(audio\/|video\/|application\/pdf$)/
const SHOWN_IN_SANDBOX = /^(image\/(?!svg)|text\/plain$)/

/** By this mark the client tells our answers from a proxy's login page, on another origin too. */
const OWN_HEADERS = {
  [OWN_ANSWER_HEADER]: 'file',
  'Access-Control-Expose-Headers': `ETag, Accept-Ranges, Content-Range, ${OWN_ANSWER_HEADER}`,
}

const answer = (value: unknown): Response =>
  new Response(JSON.stringify(value), { headers: { ...JSON_HEADERS, ...OWN_HEADERS } })

/** The files that a tool's state refers to. */
export function addFileRoutes(routes: Routes, served: ServedTool): void {
  let named: { at: string; ids: string[] } | undefined

  /** A page says which tool it is, and a script need not. */
  function refuseOtherTool(c: RouteContext): void {
    const query = new URL(c.req.url).searchParams
    if (query.has('tool')) served.callerOf(query, c.var.visitor)
  }

  routes.add('/api/files', {
    async POST(c) {
      refuseOtherTool(c)
      const { incoming } = c.env
      const { id, name, type } = describeUpload(c)
      if (served.failure) throw served.failure
      try {
        served.files.requireRoom(Number(incoming.headers['content-length'] ?? 0))
        const size = await served.files.add(id, extensionFor(name, type), chunksOf(incoming))
        served.sweeper.noteSent(id)
        return answer({ file: id, name, type, size })
      } catch (error) {
        // A browser reads the answer only once it has sent all.
        incoming.resume()
        throw asStorageFault(error)
      }
    },
  })

  routes.add('/api/files/:id', {
    GET(c) {
      const id = c.req.param('id') ?? ''
      const path = isFileId(id) && served.files.pathOf(id)
      if (!path)
        throw new Fault(
          'no-file',
          'The server does not have this file. A device may not have sent it yet.',
          404,
        )
      return streamFile(c, path, { ...OWN_HEADERS, ...harmlessHeaders(basename(path)) })
    },
  })

  routes.add('/api/_missing-files', {
    GET(c) {
      refuseOtherTool(c)
      // It could bring none of them back.
      if (served.isReadOnlyFor(c.var.visitor)) return answer([])
      const { head } = served.hub.store
      const at = `${head.epoch} ${head.rev}`
      if (named?.at !== at) named = { at, ids: [...namedBy(head)] }
      const present = served.files.list()
      return answer(named.ids.filter((id) => !present.has(id)))
    },
  })
}

function describeUpload(c: RouteContext): { id: string; name: string; type: string } {
  const { id, name = '' } = c.req.query()
  const given = bodyTypeOf(c)
  if (Number(c.env.incoming.headers['content-length']) > MAX_ATTACHED_BYTES) throw tooLargeAFile()
  if (id !== undefined && !isFileId(id))
    throw new Fault('bad-request', 'That is no id of a file. Leave "id" out, and the server makes one.')
  if (id === undefined && given === 'multipart/form-data')
    throw statusFault(415, "Send the file's bytes as the body, not a form. With curl: --data-binary @FILE.")
  const type = DEFAULT_TYPES.includes(given) ? (typeOfName(name) ?? UNKNOWN_TYPE) : given
  return { id: id ?? newFileId(), name, type }
}

/** Stopping early leaves the connection open, so that the sender can be told why. */
async function* chunksOf(incoming: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* incoming.iterator({ destroyOnReturn: false })
  } catch {
    throw cutOff()
  }
}

/** Anyone who may edit chooses a file's content, and it comes from the tool's own origin. */
function harmlessHeaders(name: string): Headers {
  const type = typeOfName(name) ?? UNKNOWN_TYPE
  const isShown = NEEDS_VIEWER.test(type) || SHOWN_IN_SANDBOX.test(type)
  return {
    'Content-Disposition': `${isShown ? 'inline' : 'attachment'}; filename="${name}"`,
    ...(!NEEDS_VIEWER.test(type) && {
      'Content-Security-Policy':
        "sandbox; default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'",
    }),
    ...(/javascript|css/.test(type) && { 'Content-Type': UNKNOWN_TYPE }),
  }
}
