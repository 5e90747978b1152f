import { existsSync } from 'node:fs'
import { packageFile } from '../../io/package-files.ts'
import type { ServedTool } from '../serving/served-tool.ts'

const ICON_NAME = /^icon(\.svg|-192\.png|-512\.png)$/

/** What the manifests of a tool and of the launcher have in common. */
export function appManifest(name: string, color = '#475569'): object {
  const icons = [192, 512].flatMap((size) =>
    ['any', 'maskable'].map((purpose) => ({
      src: `icon-${size}.png`,
      sizes: `${size}x${size}`,
      type: 'image/png',
      purpose,
    })),
  )
  return {
    name,
    short_name: name,
    start_url: './',
    scope: './',
    display: 'standalone',
    theme_color: color,
    background_color: color,
    icons,
  }
}

/** The web app manifest, made from what the page says of itself. */
export function manifestOf(served: ServedTool): object {
  const { meta } = served.page
  return {
    id: served.id,
    ...appManifest(served.title, meta.get('theme-color')),
    ...(meta.has('synctool-share') && {
      share_target: {
        action: './',
        method: 'GET',
        enctype: 'application/x-www-form-urlencoded',
        params: { title: 'title', text: 'text', url: 'url' },
      },
    }),
  }
}

/** The built-in icon that answers this file name, for a tool that has none of its own. */
export function iconFile(served: ServedTool, name: string): string | undefined {
  const ending = ICON_NAME.exec(name === 'favicon.ico' ? 'icon-192.png' : name)?.[1]
  if (!ending) return undefined
  const chosen = served.page.meta.get('synctool-icon')?.replace(/[^a-z]/g, '')
  return [chosen, 'blank'].map((icon) => packageFile(`templates/icons/${icon}${ending}`)).find(existsSync)
}
