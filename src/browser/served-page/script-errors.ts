import { nameOf } from '../../shared/api/listing.ts'
import { element } from '../dom/element.ts'
import { type Place, placeOf } from './error-place.ts'
import { whenParsed } from './page.ts'
import styles from './script-errors.css'

const MAX_SHOWN = 5
const LINES_BEFORE = 2
const MAX_LINE_LENGTH = 200

interface Problem {
  message: string
  place?: Place
}

/** Shows uncaught errors over the page, each with its file and line. `early` happened before this was loaded. */
export function showScriptErrors(home: string, early: Event[]): void {
  const host = document.createElement('synctool-errors')
  const list = element('section', { role: 'alert' })
  const close = element('button', { textContent: 'Close', onclick: () => host.remove() })
  const shown = new Set<string>()
  host.attachShadow({ mode: 'open' }).append(element('style', { textContent: styles }), list)

  function show({ message, place }: Problem): void {
    const where = place ? `${nameOf(place.url, home) ?? place.url}, line ${place.line}` : 'Script error'
    if (shown.has(where + message)) return
    if (!host.isConnected) list.replaceChildren(close)
    if (list.children.length > MAX_SHOWN) return
    shown.add(where + message)
    const entry = list.appendChild(element('div', {}))
    entry.append(element('strong', { textContent: where }), element('p', { textContent: message }))
    if (place?.url.startsWith(home))
      excerptOf(place).then(
        (excerpt) => entry.append(excerpt),
        () => {},
      )
    // Outside the body, which the page may draw over. As a popover it also lies above an open dialog.
    document.documentElement.append(host)
    if (!list.showPopover) return
    list.popover = 'manual'
    list.showPopover()
  }

  function notice(event: Event): void {
    const problem = problemIn(event, home)
    if (problem) whenParsed(() => show(problem))
  }

  for (const event of early) notice(event)
  for (const type of ['error', 'unhandledrejection']) addEventListener(type, notice, true)
}

function problemIn(event: Event, home: string): Problem | undefined {
  if (event.defaultPrevented) return undefined
  if (event instanceof PromiseRejectionEvent) {
    const { reason } = event
    return {
      message: reason instanceof Error ? String(reason) : `Rejected with ${describe(reason)}`,
      place: placeOf(reason?.stack),
    }
  }
  if (event instanceof ErrorEvent) {
    const { message, filename: url, lineno: line, colno: column, error } = event
    // A browser's notices and its extensions' errors are not the author's to mend.
    if ((!error && !line) || /^[\w-]+-extension:/.test(url)) return undefined
    return { message: message.replace(/^Uncaught /, ''), place: placeOf(error?.stack, { url, line, column }) }
  }
  if (event.type !== 'error' || !(event.target instanceof HTMLScriptElement)) return undefined
  const { src, type } = event.target
  const script = src ? (nameOf(src, home) ?? src) : undefined
  if (!script) return { message: 'A file that the page imports could not be loaded.' }
  return {
    message: `${script}${type === 'module' ? ', or a file that it imports,' : ''} could not be loaded.`,
  }
}

function describe(value: unknown): string {
  try {
    return JSON.stringify(value) ?? String(value)
  } catch {
    return 'a value that is no error'
  }
}

/** With the lines before it, where a missing comma or bracket belongs. */
async function excerptOf({ url, line }: Place): Promise<HTMLElement> {
  const lines = (await (await fetch(url, { cache: 'force-cache' })).text()).split(/\r\n?|\n/)
  const first = Math.max(1, line - LINES_BEFORE)
  const excerpt = element('pre', { tabIndex: 0 })
  for (const [offset, text] of lines.slice(first - 1, line).entries()) {
    const numbered = `${String(first + offset).padStart(String(line).length)}  ${text.slice(0, MAX_LINE_LENGTH)}`
    excerpt.append(first + offset === line ? element('mark', { textContent: numbered }) : `${numbered}\n`)
  }
  return excerpt
}
