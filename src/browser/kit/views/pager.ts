import { formatNumber } from '../data/numbers.ts'
import { redraw } from '../page/draw.ts'
import { icon } from './icons.ts'
import { html } from './lit.ts'

export function pager(size = 50): synctool.kit.Pager {
  let page = 0
  const first = (items: readonly unknown[]): number =>
    Math.max(0, Math.min(page, Math.ceil(items.length / size) - 1)) * size

  const turn = (items: readonly unknown[], step: number) => (event: Event) => {
    const next = first(items) + step * size
    if (next < 0 || next >= items.length) return
    const list = (event.currentTarget as Element).parentElement?.parentElement
    page = next / size
    redraw()
    if (list && list.getBoundingClientRect().top < 0) list.scrollIntoView()
  }

  return {
    reset(index) {
      // As a listener, it is given the event.
      page = typeof index === 'number' ? Math.floor(index / size) : 0
    },
    take: (items) => items.slice(first(items), first(items) + size),
    controls(items) {
      if (items.length <= size) return synctool.nothing
      const [from, to] = [first(items), Math.min(first(items) + size, items.length)]
      return html`<div class="row">
        <button type="button" aria-label="Previous page" aria-disabled=${from === 0} @click=${turn(items, -1)}>${icon('left')}</button>
        <span class="grow small muted" style="text-align: center" aria-live="polite">
          ${formatNumber(from + 1)}–${formatNumber(to)} of ${formatNumber(items.length)}
        </span>
        <button type="button" aria-label="Next page" aria-disabled=${to === items.length} @click=${turn(items, 1)}>${icon('right')}</button>
      </div>`
    },
  }
}
