import { readFileSync } from 'node:fs'
import { BROWSER_FILES } from '../../../shared/api/browser-files.ts'
import { type Listing, PAGE, TAG_HEADER, type Tags } from '../../../shared/api/listing.ts'
import { packageFile } from '../../io/package-files.ts'
import { findPublicFile } from '../../tools/public-files.ts'
import { tagOf } from '../../tools/tool-version.ts'
import type { RouteContext, Services } from '../context.ts'
import { JSON_HEADERS, Payload } from '../http/bodies.ts'
import { ADD_LAST_SLASH, mayLackLastSlash } from '../http/last-slash.ts'
import { isHttps, isLoopbackHost, type OriginPolicy, standingOf } from '../http/origins.ts'
import { type Headers, sendBytes, sendFile } from '../http/send-file.ts'
import { glyphIconOf, iconFile } from '../pages/icons.ts'
import { manifestOf } from '../pages/manifest.ts'
import { decodeName } from '../serving/addresses.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { notFound, type Routes } from './routes.ts'

const KEEP_A_YEAR = { 'Cache-Control': 'private, max-age=31536000' }

/** The tool's own files, and those that the server adds: client, service worker, manifest and icons. */
const MAY_BE_WITHHELD = " A file that looks like a tool's data is served only if the page names it."

export function addPageRoutes(routes: Routes, served: ServedTool, { policy }: Services): void {
  addPackageFiles(routes, (c) => (served.id ? offlineCaching(c, policy) : {}))
  routes.addRest({
    async GET(c) {
      const path = c.req.path.slice(1)
      const name = decodeName(path.replace(/(^|\/)$/, `$1${PAGE}`)) ?? notFound()
      const file = findPublicFile(served.tool, name.split(/[/\\]/))
      if (file && name === PAGE) return sendPage(c, readFileSync(file))
      if (file) return sendFile(c, file, await cachingOf(c, name))
      if (name === 'manifest.webmanifest')
        return sendBytes(c, Buffer.from(JSON.stringify(manifestOf(served))), name)
      const svg = name === 'icon.svg' && glyphIconOf(served)
      if (svg) return sendBytes(c, Buffer.from(svg), name)
      const icon = iconFile(served, name)
      return icon ? sendFile(c, icon) : notFound(/\.(json|csv)$/.test(name) ? MAY_BE_WITHHELD : '')
    },
  })

  function sendPage(c: RouteContext, page: Buffer): Response | Promise<Response> {
    // Only a page that loads the client replaces its cached self.
    const caching = served.id && page.includes('synctool.js') ? offlineCaching(c, policy) : {}
    const isUtf16 = page.subarray(0, 4).includes(0)
    // At the end it moves no line, and it runs before the page's modules.
    const ending = mayLackLastSlash(c, policy.url) && !isUtf16 ? `<script>${ADD_LAST_SLASH}</script>` : ''
    return sendBytes(c, Buffer.concat([page, Buffer.from(ending)]), PAGE, {
      ...caching,
      [TAG_HEADER]: tagOf(page),
    })
  }

  /** The page's files are kept as long as the page, or an old page would meet new files. */
  async function cachingOf(c: RouteContext, name: string): Promise<Headers> {
    if (!served.id || /\.html?$/i.test(name) || mayHaveWorker(c, policy)) return {}
    if (!(await served.version.includes(name))) return {}
    // A module is asked for with an Origin and refreshed without one, and both must find the one cached copy.
    const isOwn = standingOf(c.env.incoming.headers, policy) === 'own'
    return isOwn ? { ...KEEP_A_YEAR, Vary: 'Accept-Encoding' } : {}
  }
}

export function addPackageFiles(routes: Routes, caching: (c: RouteContext) => Headers): void {
  for (const name of BROWSER_FILES) {
    routes.add(`/${name}`, { GET: (c) => sendFile(c, packageFile(`dist/browser/${name}`), caching(c)) })
  }
  routes.add('/synctool-worker.js', { GET: (c) => sendFile(c, packageFile('dist/browser/worker.js')) })
}

/** Where no service worker can run, only the HTTP cache can reopen a page offline. The page refreshes it. */
export function offlineCaching(c: RouteContext, policy: OriginPolicy): Headers {
  return mayHaveWorker(c, policy) ? {} : KEEP_A_YEAR
}

export const versionOf = (files: Tags): string => tagOf(JSON.stringify(files))

export function sendListing(
  c: RouteContext,
  listing: Omit<Listing, 'version'>,
): Response | Promise<Response> {
  const text = JSON.stringify({ version: versionOf(listing.files), ...listing })
  return new Payload(text).respond(c, { ...JSON_HEADERS, ETag: `"${tagOf(text)}"` })
}

function mayHaveWorker({ env: { incoming } }: RouteContext, policy: OriginPolicy): boolean {
  return isLoopbackHost(incoming.headers.host) || isHttps(incoming.headers, policy)
}
