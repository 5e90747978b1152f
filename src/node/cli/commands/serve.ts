import { attempt } from '../../io/explain.ts'
import { upgradeNotice } from '../../scaffold/upgrade/notice.ts'
import type { AuthMode } from '../../server/auth/sign-in.ts'
import { type Serving, startServing } from '../../server/start-serving.ts'
import { findToolSet } from '../../tools/find-tools.ts'
import { parseOrigin, parsePort, parseWebAddress } from '../flags.ts'
import { color, plain, print, warn } from '../terminal/output.ts'
import { createRequestLog } from '../terminal/request-log.ts'

interface Options {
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

/** The exit status for a failure that passes. */
const TRY_AGAIN = 75

export async function run(dir: string | undefined, options: Options): Promise<void> {
  const port = parsePort(options.port, 0)
  const url = options.url === undefined ? undefined : parseWebAddress(options.url, '--url')
  const cors = (options.cors ?? []).map(parseOrigin)
  const hasTls = options.https || options.cert !== undefined || options.key !== undefined
  const toolSet = findToolSet(dir, options.data)
  const log = createRequestLog()
  const serving = await startServing(toolSet, {
    port,
    host: options.lan ? undefined : options.host,
    auth: options.auth,
    cors,
    url,
    data: options.data,
    tls: hasTls ? options : undefined,
    log,
    onCame: ({ title }, address) =>
      print(`  Now serving ${color.bold(plain(title))} at ${color.cyan(address)}`),
    onLeft: ({ tool }) =>
      print(`  No longer serving ${plain(tool.name)}: its folder was renamed or removed.`),
    onStale() {
      warn(
        'A folder that is served was moved or replaced. Ending, for systemd to start the server on the new one.',
      )
      process.exit(TRY_AGAIN)
    },
  })
  const stop = async (): Promise<void> => {
    const isWritten = await serving.stop()
    log.flush()
    process.exit(isWritten ? 0 : 1)
  }
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop)

  printBanner(serving)
  const upgrade = upgradeNotice(toolSet.tools)
  if (upgrade) print(`  ${plain(upgrade)}`, '')
  if (options.auth === 'none' && serving.network.length)
    warn('With --auth none, anyone on this network can read and change the data.')
  // Under systemd the output is a log, which must hold no code.
  const isSystemLog = process.env.JOURNAL_STREAM && !process.stdout.isTTY
  if (options.lan && options.auth !== 'none' && !isSystemLog) {
    const { printPairing } = await import('./pair.ts')
    attempt(() => printPairing(serving.createCode()), warn)
  }
  if (options.open) await (await import('../terminal/open-browser.ts')).openBrowser(serving.local)
}

function printBanner({ tools, local, network, publicUrl, https }: Serving): void {
  const line = (label: string, text: string): string => `  ${label.padEnd(9)}${text}`
  const secure = https?.urls()
  print(
    '',
    `  Serving ${color.bold(plain(tools.map((served) => served.title).join(', ')))}`,
    '',
    ...[local, ...(secure?.local ?? [])].map((address) => line('Local:', color.cyan(address))),
    ...(secure?.network ?? network).map((address) => line('Network:', color.cyan(address))),
    ...(publicUrl && !secure?.network.includes(publicUrl) ? [line('Public:', color.cyan(publicUrl))] : []),
    ...(https?.fingerprint ? [line('Root:', `SHA-256 fingerprint ${https.fingerprint}`)] : []),
    ...tools.map(({ tool }) => line('Data:', plain(tool.dataFolder))),
    '',
  )
}
