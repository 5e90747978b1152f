import { LAUNCHER_QUERY, LISTING_PATH, PAGE } from '../../../shared/api/listing.ts'
import { Fault } from '../../../shared/fault.ts'
import { OWN_ANSWER_HEADER } from '../../../shared/sync/protocol.ts'
import { rightTo } from '../../access/reach.ts'
import { packageFile } from '../../io/package-files.ts'
import { tagOf } from '../../tools/tool-version.ts'
import type { App, RouteContext, Services } from '../context.ts'
import { statusFault } from '../http/errors.ts'
import { sendBytes, sendFile } from '../http/send-file.ts'
import { launcherPage } from '../pages/launcher-page.ts'
import { appManifest } from '../pages/manifest.ts'
import { type Addresses, decodeName } from '../serving/addresses.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { addOpenRoutes } from './open-routes.ts'
import { addPackageFiles, offlineCaching, sendListing } from './page-routes.ts'
import { notFound, Routes } from './routes.ts'

const MANIFEST = { ...appManifest('Tools'), start_url: `./${LAUNCHER_QUERY}` }

function noTool(status = 404): never {
  throw new Fault('no-tool', 'This tool is not served here now. Edits stay on this device.', status)
}

/** Answers all that no tool does: the launcher, and the addresses that tools have left. */
export function createLauncherApp(addresses: Addresses, services: Services): App {
  const routes = new Routes(services)
  const { tools, hasLauncher } = addresses
  const seenBy = (c: RouteContext): ServedTool[] =>
    tools.filter((served) => rightTo(served, c.var.visitor.reach) !== 'none')
  const ifSeen = (c: RouteContext, wanted?: ServedTool): ServedTool | undefined =>
    seenBy(c).find((served) => served === wanted)
  const askedFor = (c: RouteContext): ServedTool | undefined =>
    ifSeen(c, addresses.withId(c.req.query('tool')))

  if (!tools.length) routes.addOpen('/api/health', { GET: () => noTool(503) })
  addOpenRoutes(routes, tools, services)
  if (hasLauncher) addLauncher()
  else
    for (const path of ['/api/sync', `/${LISTING_PATH}`])
      routes.add(path, { GET: () => noTool(), POST: () => noTool() }, 'read')

  routes.add('/:name/api/sync', { GET: () => noTool(), POST: () => noTool() }, 'read')
  routes.add(`/:name/${LISTING_PATH}`, {
    GET: (c) => sendListing(c, { files: {}, moved: `.${addresses.pathOf(askedFor(c) ?? noTool())}` }),
  })
  routes.addRest({
    GET(c) {
      const { pathname, search } = new URL(c.req.url)
      const [, name, ...rest] = pathname.split('/')
      const served = ifSeen(c, addresses.withName(decodeName(name))) ?? (hasLauncher ? notFound() : noTool())
      return c.redirect(`${'../'.repeat(rest.length)}${addresses.pathOf(served)}${rest.join('/')}${search}`)
    },
  })
  return routes.app

  function addLauncher(): void {
    const page = (c: RouteContext): ReturnType<typeof launcherPage> =>
      launcherPage(addresses, seenBy(c), c.var.visitor.reach !== undefined)
    const elsewhere = (): never => {
      throw statusFault(404, 'Several tools are served here, each at /<name>/. Open one from the launcher.')
    }
    routes.add('/', {
      GET(c) {
        const { text, headers } = page(c)
        // Not as a file, or a worker of 0.1.0 would put it in place of the page that tells whose app this is.
        return sendBytes(c, Buffer.from(text), PAGE, {
          ...headers,
          [OWN_ANSWER_HEADER]: 'page',
          ...offlineCaching(c, services.policy),
        })
      },
    })
    routes.add(`/${LISTING_PATH}`, {
      GET(c) {
        const moved = askedFor(c)
        return sendListing(c, {
          files: { [PAGE]: tagOf(page(c).text) },
          tools: seenBy(c).map((served) => ({
            path: addresses.pathOf(served),
            id: served.id,
            conflicts: conflictsOf(served),
          })),
          moved: moved && addresses.pathOf(moved),
        })
      },
    })
    routes.add('/manifest.webmanifest', {
      GET: (c) => sendBytes(c, Buffer.from(JSON.stringify(MANIFEST)), 'manifest.webmanifest'),
    })
    for (const ending of ['.svg', '-192.png', '-512.png']) {
      routes.add(`/icon${ending}`, {
        GET: (c) => sendFile(c, packageFile(`templates/icons/launcher${ending}`)),
      })
    }
    // The worker, and what a page that was at `/` asks for before it has moved on.
    addPackageFiles(routes, () => ({}))
    routes.add('/_sync/', { GET: (c) => c.redirect('../') })
    for (const path of ['/api/state', '/api/sync'])
      routes.add(path, { GET: elsewhere, POST: elsewhere, PATCH: elsewhere }, 'read')
  }
}

/** One tool's damaged data must not take the launcher down. */
function conflictsOf({ hub }: ServedTool): number {
  try {
    return hub.store.head.conflicts.length
  } catch {
    return 0
  }
}
