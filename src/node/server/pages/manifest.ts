import type { ServedTool } from '../serving/served-tool.ts'
import { USUAL_COLOR } from './glyph-icon.ts'
import { glyphIconOf } from './icons.ts'

const PNG_ICONS = [192, 512].map((size) => ({
  src: `icon-${size}.png`,
  sizes: `${size}x${size}`,
  type: 'image/png',
}))
const SVG_ICONS = [{ src: 'icon.svg', sizes: '512x512', type: 'image/svg+xml' }]

/** What the manifests of a tool and of the launcher have in common. */
export function appManifest(name: string, color = USUAL_COLOR, files = PNG_ICONS): object {
  const icons = files.flatMap((file) => ['any', 'maskable'].map((purpose) => ({ ...file, purpose })))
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
    ...appManifest(served.title, meta.get('theme-color'), glyphIconOf(served) ? SVG_ICONS : PNG_ICONS),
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
