import { createRequire } from 'node:module'

/** What a tool's `index.html` says about itself. */
export interface PageInfo {
  /** Its `synctool-id`. An empty one counts as none. */
  id: string | undefined
  title: string | undefined
  /** The content of the first `<meta>` tag of each name. */
  meta: Map<string, string>
}

const COMMENT_OR_CODE = /<!--[\s\S]*?-->|<(script|style)\b[\s\S]*?<\/\1\s*>/gi
const META_TAG = /<meta\s(?:"[^"]*"|'[^']*'|[^'">])*>/gi
const ATTRIBUTE = /([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/g

export function readPageInfo(bytes: Buffer): PageInfo {
  const markup = decodePage(bytes).replace(COMMENT_OR_CODE, '')
  const meta = new Map<string, string>()
  for (const [tag] of markup.matchAll(META_TAG)) {
    const attributes = new Map<string | undefined, string>()
    for (const [, name, doubleQuoted, singleQuoted, bare] of tag.matchAll(ATTRIBUTE)) {
      attributes.set(name?.toLowerCase(), decodeEntities(doubleQuoted ?? singleQuoted ?? bare ?? ''))
    }
    const name = attributes.get('name')?.toLowerCase()
    if (name && !meta.has(name)) meta.set(name, attributes.get('content') ?? '')
  }
  const title = /<title[^>]*>([\s\S]*?)<\/title/i.exec(markup)?.[1]?.trim()
  return { id: meta.get('synctool-id') || undefined, title: title ? decodeEntities(title) : undefined, meta }
}

/** The page's text. Like a browser, it lets a byte-order mark decide the encoding. */
export function decodePage(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex')
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8'
  return new TextDecoder(encoding).decode(bytes)
}

function decodeEntities(text: string): string {
  if (!text.includes('&')) return text
  // Loaded on demand: its tables would slow every start.
  const { decodeHTML } = createRequire(import.meta.url)('entities/decode') as typeof import('entities/decode')
  return decodeHTML(text)
}
