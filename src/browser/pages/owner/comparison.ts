import { html } from 'lit-html'
import type { Comparison, Difference, Run } from '../../../shared/api/owner.ts'
import { counted } from './format.ts'

/** What the two sides are called: where both have a value, and where only one has. */
export interface Captions {
  before: string
  after: string
  onlyBefore: string
  onlyAfter: string
}

/** A side with more characters than this needs a phone's whole width. */
const SHORT = 40

export function comparisonView({ differences, total }: Comparison, captions: Captions): unknown {
  const more = total - differences.length
  return html`<div class="stack">
    ${differences.map((difference) => differenceView(difference, captions))}
    ${more ? html`<p class="muted">And ${counted(more, 'more difference')}.</p>` : ''}
  </div>`
}

function differenceView({ place, before, after, moved }: Difference, captions: Captions): unknown {
  const isLong = [before, after].some((runs = []) => runs.map(textOf).join('').length > SHORT)
  const side = (caption: string, content: unknown): unknown =>
    html`<div class="side" role="group" aria-label=${caption}><small>${caption}</small><p class="value">${content}</p></div>`
  const removed = (content: unknown): unknown => html`<del>${content}</del>`
  const added = (content: unknown): unknown => html`<ins>${content}</ins>`
  return html`<div class="difference">
    ${place ? html`<h4>${place}</h4>` : ''}
    <div class="sides ${isLong ? 'long' : ''}">
      ${moved ? html`<p class="side value">Moved within its list</p>` : ''}
      ${before && side(after ? captions.before : captions.onlyBefore, runsView(before, removed))}
      ${after && side(before ? captions.after : captions.onlyAfter, runsView(after, added))}
    </div>
  </div>`
}

const textOf = (run: Run): string => ('text' in run ? run.text : counted(run.folded, 'word'))

function runsView(runs: Run[], mark: (content: unknown) => unknown): unknown {
  return runs.map((run) => {
    if ('folded' in run) {
      const folded = html`<span class="folded">… ${textOf(run)}</span>`
      return run.differs ? mark(folded) : folded
    }
    if (!run.differs) return run.text
    // A line break alone would leave nothing to see.
    return mark(run.text.trim() ? run.text : run.text.replaceAll('\n', '↵\n'))
  })
}
