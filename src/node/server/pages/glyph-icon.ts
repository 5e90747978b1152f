// An icon of one letter or emoji on a colour. It is an SVG, as only the device has fonts.
import { html } from 'hono/html'

export const USUAL_COLOR = '#475569'

const WORD_OR_EMOJI = /^[\p{L}\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}]|\u20e3/u
const VISIBLE = /^[\p{L}\p{N}\p{S}\p{P}]/u
/** On a ground that is brighter than this, white is hard to read. */
const BRIGHT = 150

const glyphsOf = (text: string): string[] =>
  Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment)

/** `chosen` if it is one sign, or else the title's first letter. */
export function glyphFor(chosen: string, title: string): string {
  const [only = '', another] = glyphsOf(chosen)
  if (!another && VISIBLE.test(only)) return only
  const first = glyphsOf(title).find((glyph) => WORD_OR_EMOJI.test(glyph)) ?? '?'
  // The capital of ß is two letters.
  return first.toUpperCase().length === first.length ? first.toUpperCase() : first
}

/** The glyph keeps to the middle, which no mask of a home screen cuts. A colour that is none leaves the usual one. */
export function glyphIcon(glyph: string, color = USUAL_COLOR): string {
  const brightness = brightnessOf(color)
  const ink = (brightness ?? 0) > BRIGHT ? '#1a1c1e' : '#fff'
  const outline = brightness === undefined ? '#0008' : 'none'
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="512" height="512" viewBox="0 0 512 512" fill="${USUAL_COLOR}">
<rect width="512" height="512" fill="${color}"/>
<text x="256" y="347" text-anchor="middle" font-family="system-ui, sans-serif" font-size="260" font-weight="600"
 fill="${ink}" stroke="${outline}" stroke-width="12" paint-order="stroke">${glyph}</text>
</svg>`.toString()
}

/** From 0 to 255. Undefined for a colour that is not written in hex. */
function brightnessOf(color: string): number | undefined {
  const digits = /^#([\da-f]{3,8})$/i.exec(color.trim())?.[1]
  if (!digits) return undefined
  const pairs = digits.length < 6 ? digits.replace(/./g, '$&$&') : digits
  const channel = (at: number): number => Number.parseInt(pairs.slice(at, at + 2), 16)
  return 0.299 * channel(0) + 0.587 * channel(2) + 0.114 * channel(4)
}
