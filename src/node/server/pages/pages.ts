import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { html, raw } from 'hono/html'
import { OWN_ANSWER_HEADER } from '../../../shared/sync/protocol.ts'
import { packageFile } from '../../io/package-files.ts'
import { ADD_LAST_SLASH } from '../http/last-slash.ts'
import type { ServedTool } from '../serving/served-tool.ts'

interface Page {
  title: string
  head?: unknown
  body: unknown
  /** Whether a browser may have asked for it without the last slash of a proxy's sub-path. */
  isAtRoot?: boolean
  /** A script in `dist/browser`. */
  script?: string
  status?: number
  /** Other origins that the script may fetch from. */
  reaches?: string[]
}

export interface BuiltPage {
  text: string
  headers: Record<string, string>
}

export function ownerPage(served: ServedTool): Response {
  return pageResponse({ title: `Sync · ${served.title}`, body: html`<main></main>`, script: 'owner.js' })
}

export function pageResponse(page: Page): Response {
  const { text, headers } = buildPage(page)
  return new Response(text, {
    status: page.status ?? 200,
    headers: {
      ...headers,
      'Content-Type': 'text/html; charset=utf-8',
      'Cache-Control': 'no-store',
      [OWN_ANSWER_HEADER]: 'page',
    },
  })
}

/** One answer holds the whole page, so that nothing else has to be open to someone who is not signed in. */
export function buildPage({ title, head, body, script, isAtRoot, reaches = [] }: Page): BuiltPage {
  const code = [isAtRoot && `${ADD_LAST_SLASH};`, script && built(script)].filter(Boolean).join('\n')
  const page = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${raw(built('pages.css'))}</style>
${head ?? html`<link rel="icon" href="data:,">`}
${body}
<script>${raw(code)}</script>
</html>`
  // By its hash, where a nonce would make the launcher a new version at each request.
  const allowed = `'sha256-${createHash('sha256').update(code).digest('base64')}'`
  const sources = ["'self'", 'data:', ...reaches].join(' ')
  const policy = `default-src ${sources}; script-src ${allowed}; worker-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'`
  return { text: page.toString(), headers: { 'Content-Security-Policy': policy } }
}

export function built(name: string): string {
  return readFileSync(packageFile(`dist/browser/${name}`), 'utf8')
}
