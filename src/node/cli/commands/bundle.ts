import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { bundlePage } from '../../scaffold/bundle/page.ts'
import { findTool } from '../../tools/find-tools.ts'
import { readPageInfo } from '../../tools/page-tags.ts'
import { parseWebAddress } from '../flags.ts'
import { badOut, checkOut } from '../out-file.ts'
import { color, kilobytes, plain, print, warn } from '../terminal/output.ts'

interface Options {
  server?: string
  out?: string
}

export function run(options: Options): void {
  const tool = findTool()
  const server = options.server === undefined ? undefined : parseServer(options.server)
  const out = resolve(options.out ?? `${tool.name}.html`)
  checkOut(out, tool)
  checkReplaceable(out)
  const { page, gaps } = bundlePage(tool, server?.href)
  mkdirSync(dirname(out), { recursive: true })
  writeFileSync(out, page)

  for (const gap of gaps) warn(gap)
  print(`Wrote ${color.bold(plain(out))} (${kilobytes(Buffer.byteLength(page))})`, '')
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
function checkReplaceable(out: string): void {
  const hasContent = Boolean(statSync(out, { throwIfNoEntry: false })?.size)
  if (hasContent && !readPageInfo(readFileSync(out)).meta.has('synctool-bundle'))
    throw badOut(out, 'exists and is not a bundle')
}
