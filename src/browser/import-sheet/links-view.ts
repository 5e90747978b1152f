// A statement's matches, transfers and account, in the preview.
import type { Links, Pair, PairSide } from '../../shared/formats/budget/links.ts'
import type { PendingImport } from './pending-import.ts'

const { html, nothing, live } = synctool
const { formatDay, isolate, pager } = synctool.kit

export function linksView(pending: PendingImport): () => unknown {
  const matches = pairsView(pending, 'Matches', 'A ticked row is the entry below it, and is not added again.')
  const transfers = pairsView(pending, 'Transfers', 'A ticked pair counts as neither spending nor income.')
  return () => {
    const links = pending.plan?.links
    if (!links?.accounts.length) return nothing
    return html`${accountView(links, pending)}${matches(links.matches)}${transfers(links.transfers)}`
  }
}

function pairsView(pending: PendingImport, title: string, hint: string): (pairs: Pair[]) => unknown {
  const pages = pager(20)
  const sideView = ({ day, text, account }: PairSide): unknown =>
    html`<span class="truncate" dir="auto">${text.slice(0, 200) || '–'}</span>
      <span class="small muted truncate">${formatDay(day)}${account ? ` · ${isolate(account)}` : ''}</span>`
  function pairView({ key, sides, isTaken }: Pair): unknown {
    const answer = ({ target }: Event): void =>
      pending.answer({ pairs: { ...pending.answers.pairs, [key]: (target as HTMLInputElement).checked } })
    return html`<li><label class="check">
      <input type="checkbox" .checked=${live(pending.answers.pairs?.[key] ?? isTaken)} @change=${answer}>
      <span class="grow sides">${sides.map(sideView)}</span>
      <span class="number">${sides[1].value.slice(0, 20)}</span>
    </label></li>`
  }
  return (pairs) =>
    pairs.length
      ? html`<details ?open=${pairs.some(({ isEarlier }) => !isEarlier)}>
          <summary>${title}: ${pairs.filter(({ isTaken }) => isTaken).length} of ${pairs.length}</summary>
          <p class="small muted">${hint}</p>
          <ul class="list">${pages.take(pairs).map(pairView)}</ul>
          ${pages.controls(pairs)}
        </details>`
      : nothing
}

/** Folded until the budget has a named account. */
function accountView({ accounts, known }: Links, pending: PendingImport): unknown {
  const names = accounts.map((name) => (name ? isolate(name) : 'no name')).join(', ')
  if (accounts.length > 1) return html`<p>Accounts: ${names}</p>`
  const answer = ({ target }: Event): void => pending.answer({ account: (target as HTMLInputElement).value })
  return html`<details ?open=${known.length > 0}>
    <summary>${accounts[0] || known.length ? `Account: ${names}` : 'Account'}</summary>
    <label class="field"><span>Name of the account</span>
      <input list="import-accounts" autocomplete="off" .value=${pending.answers.account ?? accounts[0]} @change=${answer}>
    </label>
    <datalist id="import-accounts">${known.map((name) => html`<option value=${name}></option>`)}</datalist>
    <p class="small muted">Only needed if you have several. It is remembered for files like this one.</p>
  </details>`
}
