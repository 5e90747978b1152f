import type { Server } from 'node:http'
import { addApi } from './api.ts'
import type { App, Services } from './context.ts'
import { statusFault } from './errors.ts'
import { createHttpServer } from './http-server.ts'
import { LiveConnections } from './live.ts'
import { addOpenRoutes } from './open-routes.ts'
import { addOwnerApi } from './owner-api.ts'
import { launcherPage, ownerPage } from './pages.ts'
import { notFound, Routes } from './routes.ts'
import type { ServedTool } from './served-tool.ts'
import { signedOut } from './sign-in.ts'
import { addToolFiles } from './tool-files.ts'

export interface SiteServer {
  http: Server
  /** Answers what has arrived, then drops every connection. */
  close(): Promise<void>
}

/** One tool at `/`, or several at `/<name>/` with a launcher at `/`. */
export function createSiteServer(tools: ServedTool[], services: Services): SiteServer {
  const nested = tools.length > 1
  const mounts = tools.map((served) => ({ served, app: createToolApp(served, services, nested) }))
  const launcher = nested ? createLauncherApp(tools, services) : undefined
  const live = new LiveConnections(services)

  function mountOf(url = ''): (typeof mounts)[number] | undefined {
    if (!nested) return mounts[0]
    const name = decodeName(/^(?:https?:\/\/[^/]*)?\/([^/?]+)\//.exec(url)?.[1])
    return mounts.find(({ served }) => served.tool.name === name)
  }

  const http = createHttpServer({
    ...services,
    fetch: (request, bindings) => (mountOf(request.url)?.app ?? (launcher as App)).fetch(request, bindings),
    upgrade(request, socket, head) {
      const served = mountOf(request.url)?.served
      const [path = '', query] = (request.url ?? '').split('?')
      if (served && (nested ? path.replace(/^\/[^/]*/, '') : path) === '/api/sync') {
        return live.accept(served, new URLSearchParams(query), request, socket, head)
      }
      throw services.signIn.identify(request)
        ? statusFault(400, 'Only api/sync takes an upgrade.')
        : signedOut()
    },
  })

  return {
    http,
    async close() {
      http.close()
      for (const { hub } of tools) hub.flush()
      await new Promise(setImmediate)
      live.close()
      http.closeAllConnections()
    },
  }
}

function createToolApp(served: ServedTool, services: Services, nested: boolean): App {
  const routes = new Routes(services, nested)
  addOpenRoutes(routes, [served], services)
  addApi(routes, served)
  addOwnerApi(routes, served, services)
  routes.add('/_sync', { GET: (c) => c.redirect('_sync/') })
  routes.add('/_sync/', { GET: () => ownerPage(served) })
  addToolFiles(routes, served, services)
  return routes.app
}

function createLauncherApp(tools: ServedTool[], services: Services): App {
  const routes = new Routes(services)
  const elsewhere = (): never => {
    throw statusFault(404, 'Several tools are served here, each at /<name>/. Open one from the launcher.')
  }
  addOpenRoutes(routes, tools, services)
  routes.add('/', { GET: () => launcherPage(tools) })
  routes.add('/_sync/', { GET: (c) => c.redirect('../') })
  for (const path of ['/api/state', '/api/sync']) routes.add(path, { GET: elsewhere, POST: elsewhere })
  routes.addRest({
    GET(c) {
      const name = decodeName(c.req.path.slice(1))
      const served = tools.find(({ tool }) => tool.name === name)
      return served ? c.redirect(`./${encodeURIComponent(served.tool.name)}/`) : notFound()
    },
  })
  return routes.app
}

function decodeName(segment = ''): string | undefined {
  try {
    return decodeURIComponent(segment)
  } catch {
    return undefined
  }
}
