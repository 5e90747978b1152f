import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { isWithin, realPathOf } from '../../io/paths.ts'
import { bundlePage } from '../../scaffold/bundle/page.ts'
import { findTool, pageIn, type Tool } from '../../tools/find-tools.ts'
import { readPageInfo } from '../../tools/page-tags.ts'
import { parseWebAddress } from '../flags.ts'
import { color, plain, print, warn } from '../terminal/output.ts'

interface Options {
  server?: string
  out?: string
}

export function run(options: Options): void {
  const tool = findTool()
  const server = options.server === undefined ? undefined : parseServer(options.server)
  const out = resolve(options.out ?? `${tool.name}.html`)
  checkTarget(out, tool)
  const { page, gaps } = bundlePage(tool, server?.href)
  mkdirSync(dirname(out), { recursive: true })
  writeFileSync(out, page)

  for (const gap of gaps) warn(gap)
  print(`Wrote ${color.bold(plain(out))} (${Math.ceil(Buffer.byteLength(page) / 1000)} kB)`, '')
  if (!server) {
    print('It keeps its data in the browser that opens it. To sync, bundle again with --server <url>.')
    return
  }
  print(
    `It syncs with ${server.href}. Open it, choose "Sign in", and type a code from: ${color.cyan('synctool pair')}`,
    'Opened as a file, it needs nothing more. On a static host, give serve or deploy-config that origin:',
    '',
    `  ${color.cyan('--cors https://your-host.example')}`,
  )
  if (server.protocol === 'http:' && !/^(localhost|127\.[\d.]+|\[::1\])$/.test(server.hostname)) {
    print(
      '',
      `${color.yellow('Note:')} browsers do not let a page on an https:// host call an http:// server.`,
    )
  }
}

/** The tool's address as a folder, so that `api/` resolves below it. */
function parseServer(text: string): URL {
  const url = parseWebAddress(text, '--server')
  return new URL(url.origin + url.pathname.replace(/\/(index\.html)?$|$/, '/'))
}

/** Only an earlier bundle is ever replaced. */
function checkTarget(out: string, tool: Tool): void {
  const refuse = (reason: string) => new Fault('bad-flag', `${out} ${reason}. Name another file with --out.`)
  const real = realPathOf(out)
  if (real === realPathOf(pageIn(tool.folder))) throw refuse("is the tool's own page")
  if (isWithin(real, realPathOf(tool.dataFolder))) throw refuse("lies in the tool's data folder")
  const present = statSync(out, { throwIfNoEntry: false })
  if (present?.isDirectory()) throw refuse('is a folder')
  if (present?.size && !readPageInfo(readFileSync(out)).meta.has('synctool-bundle')) {
    throw refuse('exists and is not a bundle')
  }
}
