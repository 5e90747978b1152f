// Decides what becomes of each row, and records it in `state.imported`, so that no later import decides otherwise.
import type { JsonObject } from '../../json.ts'
import type { Target } from '../format.ts'
import { compact } from '../records.ts'
import { settleAccounts } from './accounts.ts'
import { findMatches } from './matches.ts'
import { ENTRIES, type Held, type Row, sampleOf } from './payments.ts'
import { findTransfers, type Side } from './transfers.ts'

export interface Placing {
  added: Row[]
  transferIds: Set<string>
  /** Fields for entries that are there. */
  marks: Map<Held, JsonObject>
  imported: JsonObject
}

export function placeRows(read: Row[], before: Held[], target: Target): Placing {
  const { ledger, report } = target
  const accounts = settleAccounts(read, before, target)
  const { rows } = accounts
  const held = before.map((entry) => ({ ...entry, account: accounts.named.get(entry) ?? entry.account }))
  const byId = new Map(held.map((entry) => [entry.id, entry]))
  const matches = findMatches(
    rows.filter(({ id }) => !byId.has(id)),
    rows,
    held,
    target,
  )
  const matchOf = new Map(matches.map((match) => [match.row, match]))
  const isOwn = Boolean(rows[0]?.transaction.own)

  const marks = new Map<Held, JsonObject>()
  const rowOf = new Map<Held, Row>()
  const added = rows.filter((row) => {
    const match = matchOf.get(row)
    const entry = match?.isTaken ? match.entry : byId.get(row.id)
    if (entry) rowOf.set(entry, row)
    if (entry && row.account && !entry.record.account && !isOwn) marks.set(entry, { account: row.account })
    const isUnmatched = match && report.answers.pairs?.[row.id] === false
    return ledger.admit(ENTRIES, row.id, Boolean(entry), () => sampleOf(row), isUnmatched)
  })
  // A budget's own export says itself what each entry is.
  if (isOwn) return { added, transferIds: new Set(), marks, imported: {} }

  const newMatches = matches.filter(({ isTaken, isEarlier }) => isTaken && !isEarlier)
  const newlyMatched = new Set(newMatches.map(({ entry }) => entry))
  const sides = held.flatMap((entry): Side | [] => {
    const row = rowOf.get(entry)
    // Nothing says which account an entry that was only typed in is of.
    if (!row && !entry.account && !entry.rows.length) return []
    const isNew = marks.has(entry) || (newlyMatched.has(entry) && !entry.rows.length)
    return {
      ...entry,
      text: (row ?? entry.rows[0] ?? entry).text,
      account: entry.account || (row?.account ?? ''),
      standing: isNew ? 'new' : row ? 'in the file' : 'elsewhere',
      isMarked: entry.record.transfer === true,
    }
  })
  const transfers = findTransfers(
    [...sides, ...added.map((row): Side => ({ ...row, standing: 'new', isMarked: false }))],
    target,
  )
  const taken = transfers.filter(({ isTaken }) => isTaken)
  const transferIds = new Set(taken.flatMap(({ from, to }) => [from.id, to.id]))
  for (const entry of held)
    if (transferIds.has(entry.id)) marks.set(entry, { ...marks.get(entry), transfer: true })

  const shown = (side: Side) => ({ ...sampleOf(side), account: side.account })
  report.links = {
    accounts: accounts.taken,
    known: accounts.known,
    matches: matches.map(({ row, entry, isTaken, isEarlier }) => ({
      key: row.id,
      sides: [sampleOf(row), sampleOf(entry)],
      isTaken,
      isEarlier,
    })),
    transfers: transfers.map(({ key, from, to, isTaken }) => ({
      key,
      sides: [shown(from), shown(to)],
      isTaken,
    })),
    hasChanges: marks.size > 0 || newMatches.length > 0 || accounts.isNewlyNamed,
  }
  const facts = {
    accounts: accounts.memory,
    matches: Object.fromEntries(
      newMatches.map(({ row, entry }) => [
        row.id,
        compact({ entry: entry.id, day: row.day, note: row.text }),
      ]),
    ),
    transfers: Object.fromEntries(taken.map(({ from, to }) => [from.id, to.id])),
  }
  const imported = Object.fromEntries(Object.entries(facts).filter(([, fact]) => Object.keys(fact).length))
  return { added, transferIds, marks, imported }
}
