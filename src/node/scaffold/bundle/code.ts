import { type Import, parse as lexModule } from 'es-module-lexer'
import parseCss, { type Node as CssNode } from 'postcss-value-parser'
import { decodePage } from '../../tools/page-tags.ts'
import { CLIENT, dataUrl, type Source, type Sources } from './sources.ts'

/** Any other specifier is a bare name, which the page's import map resolves. */
const PATH_OR_URL = /^(\.{0,2}\/|https?:)/
const QUOTED_FILE_NAME = /["']([^"'\n:]{1,200}\.\w{2,5})(?=["'])/g

/** A style sheet, or the value of a `style` attribute, with the files that it names written into it. */
export function inlineCss(css: string, from: string, sources: Sources): string {
  const tree = parseCss(css)
  const replace = (node: CssNode | undefined, find: (reference: string) => string | undefined) => {
    const url = node && find(unescapeCss(node.value))
    if (url) node.value = url
  }
  const image = (reference: string) => sources.embed(reference, from)
  const sheet = (reference: string) => sources.inline(reference, from, (source) => sheetUrl(source, sources))

  let atRule = ''
  tree.walk((node) => {
    if (node.type === 'space' || node.type === 'comment') return
    const name = node.value.toLowerCase()
    if (node.type === 'string' && atRule === '@import') replace(node, sheet)
    if (node.type === 'function' && name === 'url')
      replace(node.nodes[0], atRule === '@import' ? sheet : image)
    if (node.type === 'function' && name.endsWith('image-set')) {
      for (const option of node.nodes) if (option.type === 'string') replace(option, image)
    }
    // This parser knows values, not rules: in minified CSS a rule's name ends a longer word.
    atRule = node.type === 'word' ? (/@[\w-]+$/.exec(name)?.[0] ?? '') : ''
  })
  return tree.toString()
}

export function sheetUrl({ path, bytes }: Source, sources: Sources): string {
  return dataUrl('text/css;charset=utf-8', inlineCss(decodePage(bytes), path, sources))
}

function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,5})\s?|(.))/gi, (_, hex, character) => {
    return character ?? String.fromCodePoint(Number.parseInt(hex, 16))
  })
}

/** A script with the modules that it imports written into it. */
export function inlineScript(code: string, from: string, sources: Sources): string {
  let result = code
  // From the end, so that the positions before a replacement stay true.
  for (const entry of importsOf(code).toSorted((a, b) => b.start - a.start)) {
    if (entry.type === 'import-meta') continue
    const { specifier, start, end } = entry
    if (specifier === undefined || (entry.type === 'dynamic' && entry.glob)) {
      sources.skip(`import(${code.slice(start, end)})`, 'its path is known only when the page runs')
    } else if (PATH_OR_URL.test(specifier)) {
      const url = sources.inline(specifier, from, (source) => moduleUrl(source, sources))
      // The span of a dynamic import includes its quotes.
      if (url)
        result = result.slice(0, start) + (entry.type === 'dynamic' ? `'${url}'` : url) + result.slice(end)
    }
  }
  for (const [, name = ''] of result.matchAll(QUOTED_FILE_NAME)) {
    if (sources.isAsset(name)) sources.skip(name, 'a script loads it. Name it in the markup or in a style')
  }
  return result
}

/** One file always gives one URL, and no two files the same, so each module still runs once. */
export function moduleUrl(source: Source, sources: Sources): string {
  const { path, name, bytes } = source
  if (/\.css$/i.test(name)) return sheetUrl(source, sources)
  if (/\.json$/i.test(name)) return dataUrl('application/json', bytes)
  const code = name === CLIENT ? decodePage(bytes) : inlineScript(decodePage(bytes), path, sources)
  return dataUrl('text/javascript;charset=utf-8', `${code}\n//# sourceURL=${encodeURI(name)}`)
}

/** A script that the lexer cannot read is left for the browser to judge. */
function importsOf(code: string): readonly Import[] {
  try {
    return lexModule(code)[0]
  } catch {
    return []
  }
}
