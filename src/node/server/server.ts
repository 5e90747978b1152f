import { existsSync } from 'node:fs'
import type { IncomingMessage, Server } from 'node:http'
import { join } from 'node:path'
import { LISTING_PATH } from '../../shared/api/listing.ts'
import { signedOut } from './auth/sign-in.ts'
import type { App, Services } from './context.ts'
import { statusFault } from './http/errors.ts'
import { createHttpServer } from './http/http-server.ts'
import { glyphIconOf } from './pages/icons.ts'
import { ownerPage } from './pages/pages.ts'
import { addFileRoutes } from './routes/file-routes.ts'
import { createLauncherApp } from './routes/launcher-routes.ts'
import { LiveConnections } from './routes/live.ts'
import { addOpenRoutes } from './routes/open-routes.ts'
import { addOwnerRoutes } from './routes/owner-routes.ts'
import { addPageRoutes, sendListing } from './routes/page-routes.ts'
import { Routes } from './routes/routes.ts'
import { addStateRoutes } from './routes/state-routes.ts'
import { Addresses, type Destination } from './serving/addresses.ts'
import type { ServedTool } from './serving/served-tool.ts'

export interface ToolServer {
  http: Server
  /** Serves these tools from now on. What has arrived for one that leaves is answered first. */
  use(tools: ServedTool[]): void
  /** Relative to the server's address. */
  pathOf(served: ServedTool): string
  /** Answers what has arrived, then drops every connection. */
  close(): Promise<void>
}

/** One tool at `/`, or several at `/<name>/` with a launcher at `/`. */
export function createToolServer(tools: ServedTool[], services: Services): ToolServer {
  const addresses = new Addresses(({ tool }, name) => existsSync(join(tool.folder, name)))
  const live = new LiveConnections(services)
  const apps = { nested: new WeakMap<ServedTool, App>(), atRoot: new WeakMap<ServedTool, App>() }
  /** Writes whose bodies are on their way. One must not reach a tool that has left meanwhile. */
  const arriving = new Map<IncomingMessage, ServedTool>()
  let launcher: App | undefined
  addresses.use(tools)

  function appOf(destination: Destination | undefined): App {
    if (!destination) {
      launcher ??= createLauncherApp(addresses, services)
      return launcher
    }
    const made = destination.nested ? apps.nested : apps.atRoot
    const app = made.get(destination.served) ?? createToolApp(destination, addresses, services)
    made.set(destination.served, app)
    return app
  }

  const http = createHttpServer({
    ...services,
    fetch(request, bindings) {
      const { incoming, outgoing } = bindings
      const destination = addresses.destinationOf(request.url)
      if (destination && (request.method === 'POST' || request.method === 'PATCH')) {
        arriving.set(incoming, destination.served)
        outgoing.once('close', () => arriving.delete(incoming))
      }
      return appOf(destination).fetch(request, bindings)
    },
    upgrade(request, socket, head) {
      const destination = addresses.destinationOf(request.url ?? '')
      const [path = '', query] = (request.url ?? '').split('?')
      if (destination && (destination.nested ? path.replace(/^\/[^/]*/, '') : path) === '/api/sync') {
        return live.accept(destination.served, new URLSearchParams(query), request, socket, head)
      }
      throw services.signIn.identify(request)
        ? statusFault(400, 'Only api/sync takes an upgrade.')
        : signedOut()
    },
  })

  return {
    http,
    use(next) {
      for (const served of addresses.tools.filter((served) => !next.includes(served))) {
        served.hub.flush()
        for (const [request, goesTo] of arriving)
          if (goesTo === served && !request.complete) request.destroy()
        live.drop(served)
      }
      addresses.use(next)
      launcher = undefined
      live.tellOfNewAddresses()
    },
    pathOf: (served) => addresses.pathOf(served),
    async close() {
      http.close()
      for (const { hub } of addresses.tools) hub.flush()
      await new Promise(setImmediate)
      live.close()
      http.closeAllConnections()
    },
  }
}

export function createToolApp(
  { served, nested }: Destination,
  addresses: Addresses,
  services: Services,
): App {
  const routes = new Routes(services, served, nested)
  addOpenRoutes(routes, [served], services)
  addStateRoutes(routes, served)
  addFileRoutes(routes, served)
  addOwnerRoutes(routes, served, () => addresses.tools, services)
  routes.add('/_sync', { GET: (c) => c.redirect('_sync/') })
  routes.add('/_sync/', { GET: () => ownerPage(served) })
  routes.add(`/${LISTING_PATH}`, {
    GET: async (c) =>
      sendListing(c, {
        files: await served.version.settled(),
        id: served.id,
        hasLauncher: addresses.hasLauncher,
        icon: glyphIconOf(served),
      }),
  })
  addPageRoutes(routes, served, services)
  return routes.app
}
