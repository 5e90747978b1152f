import { Access, type PairingCode } from '../access/access.ts'
import { Revocations } from '../access/revocations.ts'
import { attempt } from '../io/explain.ts'
import { TICK_MS } from '../store/store.ts'
import type { ToolSet } from '../tools/find-tools.ts'
import { type AuthMode, SignIn } from './auth/sign-in.ts'
import type { Log } from './http/errors.ts'
import { withLastSlash } from './http/last-slash.ts'
import { addressesOf, listen } from './http/listening.ts'
import { createToolServer } from './server.ts'
import { openTools } from './serving/open-tools.ts'
import { announceServer } from './serving/running-server.ts'
import { sandbox, watchMounts } from './serving/sandbox.ts'
import type { ServedTool } from './serving/served-tool.ts'
import { LOOK_MS, ToolWatch } from './serving/tool-watch.ts'
import type { HttpsFlags, HttpsSetup } from './tls/https-setup.ts'

export interface ServeSettings {
  port: number
  /** Undefined for all addresses. */
  host: string | undefined
  auth: AuthMode
  cors: string[]
  url: URL | undefined
  data: string | undefined
  /** Set where the server is to speak HTTPS itself. */
  tls: HttpsFlags | undefined
  log: Log
  onCame(served: ServedTool, address: string): void
  onLeft(served: ServedTool): void
  /** A folder that the sandbox has mounted is no longer the one of that name. Nothing more may be written. */
  onStale(): void
}

/** A server that has begun to listen. */
export interface Serving {
  tools: ServedTool[]
  local: string
  network: string[]
  /** `--url`. */
  publicUrl: string | undefined
  https: HttpsSetup | undefined
  createCode(): PairingCode
  /** Resolves with whether every tool's data could be written. */
  stop(): Promise<boolean>
}

const ADDRESS_CHECK_MS = 10_000

/** Opens the tools, listens, and keeps both in step with the disk until it is stopped. */
export async function startServing(toolSet: ToolSet, settings: ServeSettings): Promise<Serving> {
  const { url, cors, tls, log } = settings
  const { warn } = log
  const isStale = watchMounts(toolSet)
  // Nobody watches a service start, so one tool's fault must not keep the others down.
  const opened = await openTools(toolSet, warn, sandbox !== undefined)
  const watch = new ToolWatch(toolSet, opened, settings.data, warn)

  const access = new Access(watch.tools.map(({ tool }) => tool.dataFolder))
  const revocations = new Revocations(access, () => watch.tools.map(({ hub }) => hub.store))
  const https = tls && (await (await import('./tls/https-setup.ts')).HttpsSetup.open(toolSet, tls, url, warn))
  const publicUrl = url && withLastSlash(url)
  const publicAddress = (): string | undefined =>
    https ? https.pairingAddress(url) : (publicUrl ?? addressesOf(server.http).network[0])
  const policy = { url, cors, hasTls: https !== undefined }
  const signIn = new SignIn(access, settings.auth, policy)
  const server = createToolServer(watch.tools, { log, policy, signIn, https, publicAddress })
  https?.shareWith(server.http)
  await listen(server.http, settings.port, settings.host)
  const { local, network } = addressesOf(server.http)
  for (const { lock } of opened) lock.holder.url = local

  // "synctool pair" reads the address from the disk, and this computer may get another while it serves.
  const pairingAddress = (): string => publicAddress() ?? local
  let noted: string | undefined
  const noteAddress = (): void => {
    const address = pairingAddress()
    if (address !== noted) attempt(() => access.prepare(address), warn)
    noted = address
  }
  noteAddress()
  const addressCheck = setInterval(noteAddress, ADDRESS_CHECK_MS)

  watch.onChange = ({ tools, came, left }) => {
    server.use(tools)
    const dataFolders = tools.map(({ tool }) => tool.dataFolder)
    access.use(dataFolders)
    https?.certificate.keepIn?.(dataFolders)
    if (left) settings.onLeft(left)
    if (!came) return
    came.lock.holder.url = local
    attempt(() => access.prepare(pairingAddress()), warn)
    settings.onCame(came.served, new URL(server.pathOf(came.served), local).href)
  }
  const watcher = setInterval(() => watch.look(), LOOK_MS)
  await announceServer(toolSet, local)

  revocations.tick()
  const ticker = setInterval(() => {
    if (isStale()) return settings.onStale()
    for (const { hub, sweeper } of watch.tools) {
      hub.store.tick()
      void sweeper.tick()
    }
    revocations.tick()
  }, TICK_MS)

  return {
    tools: watch.tools,
    local,
    network,
    publicUrl,
    https,
    createCode: () => access.createCode(pairingAddress()),
    async stop() {
      for (const timer of [ticker, watcher, addressCheck]) clearInterval(timer)
      await server.close()
      const flushed = watch.tools.map(({ hub }) => attempt(() => hub.store.flush(), warn))
      return flushed.every(Boolean)
    },
  }
}
