// The links by which a browser finds a tool's manifest and icons. One that the page has itself is left alone.
import { element } from '../dom/element.ts'

const TOUCH_ICON_SIDE = 192

/**
 * Adds them, and returns the function that shows an icon which the server gives as markup, or else its files.
 * What only installing needs waits for `later`. The tab's icon cannot: the browser would ask for `favicon.ico`.
 */
export function addLinks(
  home: string,
  firstIcon: string | undefined,
  later: Promise<void>,
): (icon: string | undefined) => void {
  // Without credentials the manifest would be refused, by pairing and by basic auth alike.
  void later.then(() => addLink('manifest', `${home}manifest.webmanifest`, 'use-credentials'))
  const [svgFile, pngFile] = [`${home}icon.svg`, `${home}icon-192.png`]
  const addressOf = (icon: string | undefined): string =>
    icon ? `data:image/svg+xml,${encodeURIComponent(icon)}` : svgFile
  const favicon = addLink('icon', addressOf(firstIcon))
  const touchIcon = addLink('apple-touch-icon', pngFile)
  let shown: string | undefined

  async function show(icon: string | undefined): Promise<void> {
    if (icon === shown) return
    shown = icon
    favicon.href = addressOf(icon)
    await later
    const png = icon && (await asPng(addressOf(icon)).catch(() => undefined))
    if (icon === shown) touchIcon.href = png || pngFile
  }
  void show(firstIcon)
  return show
}

function addLink(rel: string, href: string, crossOrigin: string | null = null): HTMLLinkElement {
  const link = element('link', { rel, href, crossOrigin })
  if (!document.querySelector(`link[rel~="${rel}"]`)) document.head.append(link)
  return link
}

/** The home screen of iOS takes no SVG. */
async function asPng(src: string): Promise<string> {
  const picture = element('img', { src })
  await picture.decode()
  const canvas = element('canvas', { width: TOUCH_ICON_SIDE, height: TOUCH_ICON_SIDE })
  canvas.getContext('2d')?.drawImage(picture, 0, 0, TOUCH_ICON_SIDE, TOUCH_ICON_SIDE)
  return canvas.toDataURL()
}
