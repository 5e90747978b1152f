import { readFileSync } from 'node:fs'
import { html, raw } from 'hono/html'
import { packageFile } from '../site/package-files.ts'
import { OWN_ANSWER_HEADER } from '../sync/protocol.ts'
import type { RouteContext } from './context.ts'
import type { ServedTool } from './served-tool.ts'

interface Page {
  title: string
  body: unknown
  /** A script in `dist/browser`. */
  script?: string
  status?: number
  /** Other origins that the script may fetch from. */
  reaches?: string[]
}

/** The pairing page, at whatever address the visitor asked for. It shows nothing of the tool. */
export function pairingPage(c: RouteContext, signedIn: boolean, status = 200): Response {
  const root = '../'.repeat(c.req.path.split('/').length - 2) || './'
  const body = html`<main class="narrow" data-root="${root}" data-signed-in="${signedIn}"></main>`
  return pageResponse({ title: 'Sign in', body, script: 'pair.js', status })
}

export function ownerPage(served: ServedTool): Response {
  return pageResponse({ title: `Sync · ${served.title}`, body: html`<main></main>`, script: 'owner.js' })
}

export function launcherPage(tools: ServedTool[]): Response {
  const tiles = tools.map(({ tool, title }) => {
    const path = encodeURIComponent(tool.name)
    return html`<li><a href="./${path}/"><img src="./${path}/icon-192.png" alt="" width="72" height="72">${title}</a></li>`
  })
  return pageResponse({
    title: 'Tools',
    body: html`<main><h1>Tools</h1><ul class="tools">${tiles}</ul></main>`,
  })
}

/** One answer holds the whole page, so that nothing else has to be open to someone who is not signed in. */
export function pageResponse({ title, body, script, status = 200, reaches = [] }: Page): Response {
  const built = (name: string): unknown => raw(readFileSync(packageFile(`dist/browser/${name}`), 'utf8'))
  const nonce = crypto.randomUUID()
  const page = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${built('pages.css')}</style>
${body}
${script && html`<script nonce="${nonce}">${built(script)}</script>`}
</html>`
  const headers = {
    'Content-Type': 'text/html; charset=utf-8',
    'Cache-Control': 'no-store',
    'Content-Security-Policy': `default-src ${["'self'", 'data:', ...reaches].join(' ')}; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; frame-ancestors 'none'`,
    [OWN_ANSWER_HEADER]: 'page',
  }
  return new Response(page.toString(), { status, headers })
}
