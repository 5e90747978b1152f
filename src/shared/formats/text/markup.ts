import { Tokenizer } from 'htmlparser2'
import type { Report } from '../report.ts'
import { tidyLines } from './words.ts'

/** Names are in lower case, without a namespace. */
interface MarkupListener {
  open(name: string, attributes: Map<string, string>, line: number): void
  close(name: string): void
  text(text: string): void
}

const BLOCK_LENGTH = 256 * 1024

/**
 * Goes through the tags of HTML, XML or OFX as they are written. It builds no tree: these files leave tags
 * open by the thousand, and each format knows best what that means.
 */
export function scanMarkup(
  markup: string,
  dialect: 'html' | 'xml',
  listener: MarkupListener,
  report?: Report,
): void {
  let [tag, attribute, value] = ['', '', '']
  let attributes = new Map<string, string>()
  let [line, nextBreak] = [1, markup.indexOf('\n')]
  const nameAt = (start: number, end: number): string => {
    const name = markup.slice(start, end).toLowerCase()
    return name.slice(name.indexOf(':') + 1)
  }
  const ignore = (): void => {}
  const tokenizer = new Tokenizer(
    { xmlMode: dialect === 'xml', decodeEntities: true },
    {
      onopentagname(start, end) {
        for (; nextBreak >= 0 && nextBreak < start; line++) nextBreak = markup.indexOf('\n', nextBreak + 1)
        tag = nameAt(start, end)
        attributes = new Map()
      },
      onattribname(start, end) {
        attribute = nameAt(start, end)
        value = ''
      },
      onattribdata(start, end) {
        value += markup.slice(start, end)
      },
      onattribentity(code) {
        value += String.fromCodePoint(code)
      },
      onattribend: () => attributes.set(attribute, value),
      onopentagend: () => listener.open(tag, attributes, line),
      onselfclosingtag() {
        listener.open(tag, attributes, line)
        listener.close(tag)
      },
      onclosetag: (start, end) => listener.close(nameAt(start, end)),
      ontext: (start, end) => listener.text(markup.slice(start, end)),
      ontextentity: (code) => listener.text(String.fromCodePoint(code)),
      oncdata: (start, end, trailing) =>
        dialect === 'xml' && listener.text(markup.slice(start, end - trailing)),
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  )
  for (let at = 0; at < markup.length; at += BLOCK_LENGTH) {
    tokenizer.write(markup.slice(at, at + BLOCK_LENGTH))
    report?.onProgress(Math.min(1, (at + BLOCK_LENGTH) / markup.length))
  }
  tokenizer.end()
}

/** The text of a review, in which sites keep line breaks and emphasis as HTML. */
export function textOfHtml(html: string): string {
  if (!/<\/?(br|p|div|i|b|em|strong|a|blockquote|spoiler)\b|&#?\w+;/i.test(html)) return html
  let text = ''
  const add = (part: string): void => {
    text += part
  }
  scanMarkup(html, 'html', {
    open: (name) => add(name === 'br' ? '\n' : ''),
    close: (name) => add(/^(p|div|li|blockquote)$/.test(name) ? '\n' : ''),
    text: add,
  })
  return tidyLines(text)
}
