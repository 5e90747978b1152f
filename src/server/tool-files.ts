import { isUtf8 } from 'node:buffer'
import { createReadStream, readFileSync, realpathSync, statSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { Readable } from 'node:stream'
import { getMimeType } from 'hono/utils/mime'
import { hashOf } from '../io/hash.ts'
import { isWithin, realPathOf } from '../io/paths.ts'
import { BROWSER_FILES } from '../site/browser-files.ts'
import type { Tool } from '../site/find-tools.ts'
import { packageFile } from '../site/package-files.ts'
import { OWN_ANSWER_HEADER } from '../sync/protocol.ts'
import { CONTENT_HEADERS, Payload } from './bodies.ts'
import type { RouteContext, Services } from './context.ts'
import { iconFile, manifestOf } from './manifest.ts'
import { isHttps, isLoopbackHost } from './origins.ts'
import { notFound, type Routes } from './routes.ts'
import type { ServedTool } from './served-tool.ts'

/** At the top of a tool's folder. `state.json` is where a classic-recipe server kept its data. */
const PRIVATE_NAME = /^(data|deploy|state\.json.*)[. ]*$/i
const STREAM_FROM_BYTES = 2 * 1024 * 1024
const ALWAYS_ASK = 'private, no-cache'
const KEEP_A_YEAR = 'private, max-age=31536000'

/** The tool's own files, and those that the server adds: client, service worker, manifest and icons. */
export function addToolFiles(routes: Routes, served: ServedTool, { policy }: Services): void {
  /** Where no service worker can run, only the HTTP cache can reopen a page offline. The client refreshes it. */
  function pageCaching({ env: { incoming } }: RouteContext): string {
    const hasWorker = isLoopbackHost(incoming.headers.host) || isHttps(incoming.headers, policy)
    return hasWorker || !served.id ? ALWAYS_ASK : KEEP_A_YEAR
  }

  for (const name of BROWSER_FILES) {
    routes.add(`/${name}`, { GET: (c) => sendFile(c, packageFile(`dist/browser/${name}`), pageCaching(c)) })
  }
  routes.add('/synctool-worker.js', { GET: (c) => sendFile(c, packageFile('dist/browser/worker.js')) })
  routes.addRest({
    GET(c) {
      const name = c.req.path.slice(1)
      const file = findPublicFile(served.tool, name.endsWith('/') || !name ? `${name}index.html` : name)
      if (file) return sendFile(c, file, name === '' || name === 'index.html' ? pageCaching(c) : ALWAYS_ASK)
      if (name === 'manifest.webmanifest')
        return sendBytes(c, Buffer.from(JSON.stringify(manifestOf(served))), name)
      const icon = iconFile(served, name)
      return icon ? sendFile(c, icon) : notFound()
    },
  })
}

/** The real path of a file that may be served: inside the folder, and neither data, deployment nor hidden. */
function findPublicFile({ folder, dataFolder }: Tool, urlPath: string): string | undefined {
  try {
    const names = decodeURIComponent(urlPath).split(/[/\\]/)
    // Both as asked for and as found, since a link may lead anywhere.
    if (!arePublic(names)) return undefined
    const file = realpathSync.native(join(folder, ...names))
    const allowed = isWithin(file, folder) && !isWithin(file, realPathOf(dataFolder))
    return allowed && arePublic(relative(folder, file).split(sep)) && statSync(file).isFile()
      ? file
      : undefined
  } catch {
    return undefined
  }
}

function arePublic(names: string[]): boolean {
  return !PRIVATE_NAME.test(names[0] ?? '') && names.every((name) => name && !name.startsWith('.'))
}

function sendFile(c: RouteContext, path: string, caching = ALWAYS_ASK): Response | Promise<Response> {
  const { size } = statSync(path)
  if (size < STREAM_FROM_BYTES) return sendBytes(c, readFileSync(path), path, caching)
  const headers = { ...headersFor(path, caching), 'Content-Length': String(size) }
  return new Response(
    c.req.method === 'HEAD' ? null : (Readable.toWeb(createReadStream(path)) as ReadableStream),
    { headers },
  )
}

function sendBytes(
  c: RouteContext,
  bytes: Buffer,
  name: string,
  caching = ALWAYS_ASK,
): Response | Promise<Response> {
  const headers = headersFor(name, caching)
  // A page in a legacy encoding names it in its own markup, which a charset here would overrule.
  if (!isUtf8(bytes)) headers['Content-Type'] = headers['Content-Type'].replace(/;.*/, '')
  return new Payload(bytes).respond(c, { ...headers, ETag: `"${hashOf(bytes).slice(0, 16)}"` })
}

function headersFor(name: string, caching: string): { 'Content-Type': string } & Record<string, string> {
  const type = getMimeType(name.toLowerCase()) ?? 'application/octet-stream'
  return { ...CONTENT_HEADERS, 'Content-Type': type, 'Cache-Control': caching, [OWN_ANSWER_HEADER]: 'file' }
}
