// Which icon a tool has: files of its own, a template's, or else a glyph.
import { existsSync } from 'node:fs'
import { packageFile } from '../../io/package-files.ts'
import { findPublicFile } from '../../tools/public-files.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import { glyphFor, glyphIcon } from './glyph-icon.ts'

const ICON_FILES = ['icon.svg', 'icon-192.png', 'icon-512.png']

const chosenBy = (served: ServedTool): string => served.page.meta.get('synctool-icon')?.trim() ?? ''

function builtIn(icon: string, name: string): string | undefined {
  const path = packageFile(`templates/icons/${name.replace('icon', icon)}`)
  return /^[a-z]+$/.test(icon) && existsSync(path) ? path : undefined
}

/** The SVG of a tool that has neither an icon file nor a template's icon. */
export function glyphIconOf(served: ServedTool): string | undefined {
  const chosen = chosenBy(served)
  if (builtIn(chosen, 'icon.svg') || ICON_FILES.some((name) => findPublicFile(served.tool, [name])))
    return undefined
  return glyphIcon(glyphFor(chosen, served.title), served.page.meta.get('theme-color'))
}

/** The built-in icon that answers this file name, for a tool that has none of its own. */
export function iconFile(served: ServedTool, askedFor: string): string | undefined {
  const name = askedFor === 'favicon.ico' ? 'icon-192.png' : askedFor
  return ICON_FILES.includes(name) ? (builtIn(chosenBy(served), name) ?? builtIn('blank', name)) : undefined
}
