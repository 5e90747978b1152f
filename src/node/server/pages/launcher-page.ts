import { readFileSync, statSync } from 'node:fs'
import { html, raw } from 'hono/html'
import { findPublicFile } from '../../tools/public-files.ts'
import type { Addresses } from '../serving/addresses.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { glyphIconOf, iconFile } from './icons.ts'
import { type BuiltPage, buildPage, built } from './pages.ts'

const ICON = 'icon-192.png'
const MAX_ICON_BYTES = 256 * 1024

/** It holds its icons, so that it opens offline as one file. Conflicts change often, and come by its script. */
export function launcherPage(addresses: Addresses, tools: ServedTool[], isLimited: boolean): BuiltPage {
  const tiles = tools.map(
    (served) =>
      html`<li data-id="${served.id}"><a href="${addresses.pathOf(served)}"><img src="${iconOf(served)}" alt="" width="72" height="72"><bdi>${served.title}</bdi></a></li>`,
  )
  return buildPage({
    title: 'Tools',
    head: html`<style>${raw(built('launcher.css'))}</style>
<link rel="icon" href="icon.svg">
<link rel="apple-touch-icon" href="icon-192.png">
<link rel="manifest" href="manifest.webmanifest" crossorigin="use-credentials">`,
    body: html`<main data-limited="${String(isLimited)}"><h1>Tools</h1><ul class="tools">${tiles}</ul>
${tiles.length ? '' : html`<p class="muted">There is no tool here now. Make one with <code>synctool new</code>.</p>`}
<p class="muted" role="status"></p></main>`,
    script: 'launcher.js',
    isAtRoot: true,
  })
}

function iconOf(served: ServedTool): string {
  const svg = glyphIconOf(served)
  if (svg) return `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`
  const own = findPublicFile(served.tool, [ICON])
  const path = own && statSync(own).size <= MAX_ICON_BYTES ? own : (iconFile(served, ICON) as string)
  return `data:image/png;base64,${readFileSync(path, 'base64')}`
}
