import { LOCAL_KEYS_TAG, STAND_IN } from '../../../shared/api/browser-files.ts'
import { decodePage } from '../../tools/page-tags.ts'
import { escapeHtml } from '../text.ts'

/** A byte-order mark, and the doctype with what may stand before it. Anything else in front would change the page's mode. */
const OPENING = /^(\xEF\xBB\xBF)?((\s|<!--[\s\S]*?-->|<\?xml[^>]*>)*<!doctype[^>]*>[ \t]*(\r?\n)?)?/i
const OUR_TAGS =
  /(<meta\s+name=["']?synctool-(id\b[^>]*|local" content="\*")>|<script\s+src=["']?[./]*synctool(-storage)?\.js["']?\s*><\/script>)(\r?\n)?/gi

export const hasOurLines = (page: Buffer): boolean => decodePage(page).includes(STAND_IN)

/** The page with our two lines at its top, and every other byte as it was. `name` is its path in the tool's folder. */
export function withOurLines(page: Buffer, name: string, id: string, localKeys: string | undefined): Buffer {
  const isUtf16 = page.subarray(0, 4).includes(0)
  // Read byte by byte, so that any encoding passes.
  const text = (isUtf16 ? Buffer.from(`\uFEFF${decodePage(page)}`) : page)
    .toString('latin1')
    .replace(OUR_TAGS, '')
  const up = '../'.repeat(name.split('/').length - 1)
  const meta = (tag: string, content: string): string =>
    `<meta name="${tag}" content="${escapeHtml(content)}">`
  const local = localKeys && !text.includes(LOCAL_KEYS_TAG) ? meta(LOCAL_KEYS_TAG, localKeys) : ''
  const lines = [
    meta('synctool-id', id) + local,
    `<script src="${up}${STAND_IN}"></script><script src="${up}synctool.js"></script>`,
    '',
  ]
  const added = Buffer.from(lines.join(text.includes('\r\n') ? '\r\n' : '\n')).toString('latin1')
  return Buffer.from(
    text.replace(OPENING, (opening) => opening + added),
    'latin1',
  )
}
