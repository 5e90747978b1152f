import { readFileSync } from 'node:fs'
import {
  type DefaultTreeAdapterTypes as Dom,
  html,
  parse,
  serialize,
  defaultTreeAdapter as tree,
} from 'parse5'
import { BROWSER_FILES, KIT } from '../../../shared/api/browser-files.ts'
import { Fault } from '../../../shared/fault.ts'
import type { Tool } from '../../tools/find-tools.ts'
import { pageIn } from '../../tools/find-tools.ts'
import { decodePage } from '../../tools/page-tags.ts'
import { inlineCss, inlineScript, moduleUrl, sheetUrl } from './code.ts'
import { CLIENT, callsTransfer, isLocal, Sources } from './sources.ts'

export interface Bundle {
  page: string
  /** What the page names but the bundle lacks, a line each. */
  gaps: string[]
}

interface Context {
  /** The path of index.html. */
  from: string
  sources: Sources
  server: string | undefined
}

/** The attributes whose file a browser accepts as a `data:` URL. */
const MEDIA = new Map([
  ['audio', ['src']],
  ['embed', ['src']],
  ['image', ['href']],
  ['img', ['src']],
  ['input', ['src']],
  ['object', ['data']],
  ['source', ['src']],
  ['track', ['src']],
  ['video', ['src', 'poster']],
])
/** A URL and its size. A URL may hold commas, though not at its ends. */
const SRCSET_CANDIDATE = /([^\s,]\S*[^\s,]|[^\s,])(\s[^,]*)?/g
/** The types of a script element that can name other files. */
const SCRIPT_TYPE = /^$|module|importmap|script/
/** What would end a script element early, or keep it from ending. */
const BREAKS_SCRIPT = /<(?=\/script|!--)/gi

/** The tool's page with the client and its own files written into it. `server` ends in a slash. */
export function bundlePage(tool: Tool, server: string | undefined): Bundle {
  const from = pageIn(tool.folder)
  const sources = new Sources(tool)
  const page = decodePage(readFileSync(from))
  const document = parse(page)
  const elements = elementsBelow(document)
  const kit = elements.find((element) => attribute(element, 'src')?.endsWith(KIT))
  for (const element of elements) inlineElement(element, { from, sources, server })
  // The kit would load this when it is first needed, from a file beside the page.
  if (kit?.parentNode && (sources.usesTransfer || callsTransfer(page))) {
    const formats = createElement('script', { src: 'synctool-formats.js' })
    inlineElement(formats, { from, sources, server })
    kit.parentNode.childNodes.splice(kit.parentNode.childNodes.indexOf(kit) + 1, 0, formats)
    formats.parentNode = kit.parentNode
  }
  if (server && !sources.usesClient) {
    throw new Fault(
      'no-client',
      `${from} does not load the client, so it cannot sync. Add <script src="${CLIENT}"></script>.`,
    )
  }

  // First in the head: the encoding must be named early, and the client reads the others as it starts.
  const tags: Record<string, string>[] = [{ charset: 'utf-8' }, { name: 'synctool-bundle' }]
  if (server) tags.push({ name: 'synctool-server', content: server })
  const head = elements.find(({ tagName }) => tagName === 'head')
  head?.childNodes.unshift(...tags.map((attributes) => createElement('meta', attributes)))
  return { page: `${serialize(document)}\n`, gaps: [...sources.gaps.values()] }
}

function inlineElement(element: Dom.Element, context: Context): void {
  const { from, sources, server } = context
  const { tagName } = element
  const embed = (reference: string) => sources.embed(reference, from)
  rewrite(element, 'style', (css) => inlineCss(css, from, sources))
  rewrite(element, 'srcset', (list) =>
    list.replace(SRCSET_CANDIDATE, (_, url, size = '') => (embed(url) ?? url) + size),
  )
  for (const name of MEDIA.get(tagName) ?? []) rewrite(element, name, embed)

  if (tagName === 'script') inlineScriptElement(element, context)
  else if (tagName === 'link') inlineLink(element, context)
  else if (tagName === 'style') setText(element, inlineCss(textOf(element), from, sources))
  else if (tagName === 'meta') reviewMeta(element, context)
  else if (tagName === 'a') {
    rewrite(element, 'href', (href) => {
      if (!isLocal(href)) return undefined
      return server ? new URL(href, server).href : sources.skip(href, 'it is a link to another page')
    })
  } else if (tagName === 'iframe' || tagName === 'use') {
    const reference = attribute(element, 'src') ?? attribute(element, 'href') ?? ''
    if (isLocal(reference))
      sources.skip(reference, `<${tagName}> needs a file of its own. Paste its markup into the page`)
  }
}

function inlineScriptElement(script: Dom.Element, { from, sources }: Context): void {
  const src = attribute(script, 'src')
  const type = attribute(script, 'type')?.toLowerCase() ?? ''
  if (src === undefined) {
    if (SCRIPT_TYPE.test(type)) setText(script, inlineScript(textOf(script), from, sources))
    return
  }
  sources.inline(src, from, (source) => {
    const code = decodePage(source.bytes)
    const runsLater =
      type === 'module' || ['defer', 'async'].some((name) => attribute(script, name) !== undefined)
    removeAttributes(script, 'integrity', 'crossorigin')
    const isOurs = BROWSER_FILES.includes(source.name)
    if (!isOurs && (runsLater || code.search(BREAKS_SCRIPT) !== -1)) {
      // As a URL it keeps its moment in the page's loading, and every byte.
      return rewrite(script, 'src', () => moduleUrl(source, sources))
    }
    removeAttributes(script, 'src', 'defer', 'async')
    // In our minified files such text can lie only in a string or a pattern, where "\x3C" means "<".
    setText(script, isOurs ? code.replace(BREAKS_SCRIPT, '\\x3C') : inlineScript(code, from, sources))
  })
}

function inlineLink(link: Dom.Element, { from, sources }: Context): void {
  const relation = attribute(link, 'rel')?.toLowerCase() ?? ''
  const href = attribute(link, 'href') ?? ''
  if (/manifest|preload|prefetch/.test(relation) && isLocal(href)) tree.detachNode(link)
  else if (/icon/.test(relation)) rewrite(link, 'href', () => sources.embed(href, from))
  else if (/stylesheet/.test(relation)) {
    sources.inline(href, from, (source) => {
      removeAttributes(link, 'integrity', 'crossorigin')
      // Only a link can start switched off.
      if (/alternate/.test(relation) || attribute(link, 'disabled') !== undefined) {
        return rewrite(link, 'href', () => sheetUrl(source, sources))
      }
      removeAttributes(link, 'rel', 'href')
      link.tagName = 'style'
      setText(
        link,
        inlineCss(decodePage(source.bytes), source.path, sources).replace(/<\/(?=style)/gi, '<\\/'),
      )
    })
  }
}

/** Drops the tags that the bundle writes itself. */
function reviewMeta(meta: Dom.Element, { sources, server }: Context): void {
  const name = (attribute(meta, 'name') ?? attribute(meta, 'http-equiv'))?.toLowerCase()
  const replaced = ['content-type', 'synctool-bundle', ...(server ? ['synctool-server'] : [])]
  if (attribute(meta, 'charset') !== undefined || replaced.includes(name ?? '')) tree.detachNode(meta)
  if (name === 'content-security-policy') {
    sources.gaps.set(
      name,
      "The page's Content-Security-Policy must allow 'unsafe-inline' and data: for the bundle to run.",
    )
  }
}

function elementsBelow(parent: Dom.ParentNode): Dom.Element[] {
  const children = 'content' in parent ? parent.content.childNodes : parent.childNodes
  return children.flatMap((child) => (tree.isElementNode(child) ? [child, ...elementsBelow(child)] : []))
}

function createElement(tagName: string, attributes: Record<string, string>): Dom.Element {
  const list = Object.entries(attributes).map(([name, value]) => ({ name, value }))
  return tree.createElement(tagName, html.NS.HTML, list)
}

function attribute(element: Dom.Element, name: string): string | undefined {
  return element.attrs.find((candidate) => candidate.name === name)?.value
}

/** Changes an attribute if the element has it and `change` offers a value. */
function rewrite(element: Dom.Element, name: string, change: (value: string) => string | undefined): void {
  for (const found of element.attrs) if (found.name === name) found.value = change(found.value) ?? found.value
}

function removeAttributes(element: Dom.Element, ...names: string[]): void {
  element.attrs = element.attrs.filter(({ name }) => !names.includes(name))
}

function textOf(element: Dom.Element): string {
  return element.childNodes.map((child) => (tree.isTextNode(child) ? child.value : '')).join('')
}

function setText(element: Dom.Element, text: string): void {
  element.childNodes = []
  tree.insertText(element, text)
}
