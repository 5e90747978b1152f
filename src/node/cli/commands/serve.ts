import { Access } from '../../access/access.ts'
import { Revocations } from '../../access/revocations.ts'
import { explain } from '../../io/explain.ts'
import { upgradeNotice } from '../../scaffold/upgrade/notice.ts'
import { type AuthMode, SignIn } from '../../server/auth/sign-in.ts'
import { addressesOf, listen } from '../../server/http/listening.ts'
import { createToolServer } from '../../server/server.ts'
import { openTools } from '../../server/serving/open-tools.ts'
import { announceServer } from '../../server/serving/running-server.ts'
import { LOOK_MS, ToolWatch } from '../../server/serving/tool-watch.ts'
import { TICK_MS } from '../../store/store.ts'
import { findToolSet } from '../../tools/find-tools.ts'
import { parseOrigin, parsePort, parseWebAddress } from '../flags.ts'
import { color, plain, print, warn } from '../terminal/output.ts'
import { createRequestLog } from '../terminal/request-log.ts'

export interface ServeOptions {
  port: string
  host: string
  lan?: boolean
  https?: boolean
  cert?: string
  key?: string
  open?: boolean
  cors?: string[]
  auth: AuthMode
  url?: string
  data?: string
}

const ADDRESS_CHECK_MS = 10_000

export async function run(dir: string | undefined, options: ServeOptions): Promise<void> {
  const port = parsePort(options.port, 0)
  const url = options.url === undefined ? undefined : parseWebAddress(options.url, '--url')
  const hasTls = Boolean(options.https) || options.cert !== undefined || options.key !== undefined
  const policy = { url, hasTls, cors: (options.cors ?? []).map(parseOrigin) }
  const toolSet = findToolSet(dir, options.data)
  const opened = await openTools(toolSet, warn)
  const watch = new ToolWatch(toolSet, opened, options.data, warn)

  const log = createRequestLog()
  const access = new Access(toolSet.tools.map((tool) => tool.dataFolder))
  const revocations = new Revocations(access, () => watch.tools.map(({ hub }) => hub.store))
  const https = hasTls
    ? await (await import('../../server/tls/https-setup.ts')).HttpsSetup.open(toolSet, options, url, warn)
    : undefined
  const publicUrl = url?.href.replace(/\/?$/, '/')
  const publicAddress = (): string | undefined =>
    https ? https.pairingAddress(url) : (publicUrl ?? addressesOf(server.http).network[0])
  const signIn = new SignIn(access, options.auth, policy)
  const server = createToolServer(watch.tools, { log, policy, signIn, https, publicAddress })
  https?.shareWith(server.http)
  await listen(server.http, port, options.lan ? undefined : options.host)
  const { local, network } = addressesOf(server.http)
  for (const { lock } of opened) lock.holder.url = local

  // "synctool pair" reads the address from the disk, and this computer may get another while it serves.
  let noted: string | undefined
  const noteAddress = (): void => {
    const address = publicAddress() ?? local
    if (address !== noted) attempt(() => access.prepare(address))
    noted = address
  }
  noteAddress()
  const addressCheck = setInterval(noteAddress, ADDRESS_CHECK_MS)

  watch.onChange = ({ tools, came, left }) => {
    server.use(tools)
    const dataFolders = tools.map(({ tool }) => tool.dataFolder)
    access.use(dataFolders)
    https?.certificate.keepIn?.(dataFolders)
    if (left) print(`  No longer serving ${plain(left.tool.name)}: its folder was renamed or removed.`)
    if (!came) return
    came.lock.holder.url = local
    attempt(() => access.prepare(publicAddress() ?? local))
    print(
      `  Now serving ${color.bold(plain(came.served.title))} at ${color.cyan(new URL(server.pathOf(came.served), local).href)}`,
    )
  }
  const watcher = setInterval(() => watch.look(), LOOK_MS)
  await announceServer(toolSet, local)

  revocations.tick()
  const ticker = setInterval(() => {
    for (const { hub, sweeper } of watch.tools) {
      hub.store.tick()
      void sweeper.tick()
    }
    revocations.tick()
  }, TICK_MS)
  const stop = async (): Promise<void> => {
    clearInterval(ticker)
    clearInterval(watcher)
    clearInterval(addressCheck)
    await server.close()
    const flushed = watch.tools.map(({ hub }) => attempt(() => hub.store.flush()))
    log.flush()
    process.exit(flushed.every(Boolean) ? 0 : 1)
  }
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop)

  const line = (label: string, text: string): string => `  ${label.padEnd(9)}${text}`
  const secure = https?.urls()
  print(
    '',
    `  Serving ${color.bold(plain(watch.tools.map((served) => served.title).join(', ')))}`,
    '',
    ...[local, ...(secure?.local ?? [])].map((address) => line('Local:', color.cyan(address))),
    ...(secure?.network ?? network).map((address) => line('Network:', color.cyan(address))),
    ...(publicUrl && !secure?.network.includes(publicUrl) ? [line('Public:', color.cyan(publicUrl))] : []),
    ...(https?.fingerprint ? [line('Root:', `SHA-256 fingerprint ${https.fingerprint}`)] : []),
    ...toolSet.tools.map((tool) => line('Data:', plain(tool.dataFolder))),
    '',
  )
  const upgrade = upgradeNotice(toolSet.tools)
  if (upgrade) print(`  ${plain(upgrade)}`, '')
  if (options.auth === 'none' && network.length)
    warn('With --auth none, anyone on this network can read and change the data.')
  // Under systemd the output is a log, which must hold no code.
  if (options.lan && options.auth !== 'none' && !(process.env.JOURNAL_STREAM && !process.stdout.isTTY)) {
    const { printPairing } = await import('./pair.ts')
    attempt(() => printPairing(access.createCode(publicAddress() ?? local)))
  }
  if (options.open) await (await import('../terminal/open-browser.ts')).openBrowser(local)
}

/** For steps whose failure must be told, but must not stop the server. */
function attempt(step: () => void): boolean {
  try {
    step()
    return true
  } catch (error) {
    warn(explain(error))
    return false
  }
}
