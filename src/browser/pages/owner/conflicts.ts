import { html } from 'lit-html'
import { repeat } from 'lit-html/directives/repeat.js'
import type { ConflictPage, ShownConflict } from '../../../shared/api/owner.ts'
import type { Choice } from '../../../shared/sync/restore-conflict.ts'
import { onFirstClick } from './clicks.ts'
import { type Captions, comparisonView } from './comparison.ts'
import { when } from './format.ts'
import type { Model } from './model.ts'

const SET_ASIDE: Captions = {
  before: 'Now',
  after: 'Set aside',
  onlyBefore: 'There now; restoring removes it',
  onlyAfter: 'Set aside; not there now',
}
const BOTH: Captions = { before: 'Now', after: 'With both', onlyBefore: 'Removed', onlyAfter: 'Added' }

export function conflictsSection(model: Model): unknown {
  if (!model.conflicts) return ''
  const { conflicts, total, size, fingerprint } = model.conflicts
  const askToCloseAll = () => model.open({ kind: 'close-all', total, fingerprint })
  return html`<section aria-labelledby="conflicts">
    <div class="heading">
      <h2 id="conflicts">Conflicts</h2>
      ${total > 1 ? html`<button class="quiet edits" aria-haspopup="dialog" @click=${askToCloseAll}>Close all</button>` : ''}
    </div>
    ${total ? '' : html`<p class="card muted">None. When two edits clash, the one that lost waits here.</p>`}
    ${total > size ? pagerView(model, model.conflicts) : ''}
    ${repeat(
      conflicts,
      ({ id }) => id,
      (conflict) => conflictView(model, conflict),
    )}
  </section>`
}

function pagerView(model: Model, { first, size, total }: ConflictPage): unknown {
  const end = Math.min(first + size, total)
  const turn = (label: string, sign: string, position: number, isThere: boolean): unknown =>
    html`<button aria-label=${label} title=${label} aria-disabled=${isThere} @click=${() => model.showConflictsAt(position)}>${sign}</button>`
  return html`<nav class="heading" aria-label="Pages of conflicts">
    <span>${turn('Oldest', '«', 0, first === 0)} ${turn('Older', '‹', first - size, first === 0)}</span>
    <small aria-live="polite">${(first + 1).toLocaleString()}–${end.toLocaleString()} of ${total.toLocaleString()}</small>
    <span>${turn('Newer', '›', end, end === total)} ${turn('Newest', '»', total, end === total)}</span>
  </nav>`
}

function conflictView(model: Model, conflict: ShownConflict): unknown {
  const { kind, place, reason, time, device, restored, both, refusal } = conflict
  const stories = {
    overwritten: 'Changed on two devices.',
    deleted: 'Deleted on one device, edited on another.',
    unapplied: `Not applied: ${reason}.`,
  }
  const button = (label: string, choice: Choice): unknown =>
    html`<button @click=${onFirstClick(() => model.settle(conflict, choice))}>${label}</button>`
  return html`<article class="card stack conflict">
    <div>
      <div class="heading">
        <h3>${kind === 'unapplied' ? 'An edit' : place}</h3>
        <button class="quiet" aria-haspopup="dialog" @click=${() => model.showSetAside(conflict)}>In full</button>
      </div>
      <p class="muted">${stories[kind]} ${when(time)} · ${device}</p>
    </div>
    ${restored.total ? comparisonView(restored, SET_ASIDE) : html`<p class="side">What was set aside is there now, so nothing differs.</p>`}
    ${refusal ? html`<p class="muted">${refusal}</p>` : ''}
    <div class="choices edits">
      ${button('Keep as is', 'keep')}
      ${refusal || !restored.total ? '' : button('Restore', 'restore')}
      ${both?.total ? button('Keep both', 'both') : ''}
    </div>
    ${both?.total ? html`<details><summary class="muted">What keeping both gives</summary>${comparisonView(both, BOTH)}</details>` : ''}
  </article>`
}
