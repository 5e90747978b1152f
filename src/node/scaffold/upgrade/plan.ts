// What an upgrade would do to one tool. Reads only, so that a dry run is the real run less its writes.

import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { PAGE } from '../../../shared/api/listing.ts'
import { Fault } from '../../../shared/fault.ts'
import { hashOf } from '../../io/hash.ts'
import { readPageInfo } from '../../tools/page-tags.ts'
import { formatPristine, PRISTINE_PAGE } from '../pristine.ts'
import { renderTemplate } from '../templates.ts'
import { distance, hasMarks, mergeLines } from './merge-lines.ts'
import { OFFERED_PAGE, type Origin, originOf, readOrigin } from './origin.ts'
import { newScriptError } from './script-error.ts'
import { checkEncoding, readIfPresent, readText, textOf, withLineEndsOf } from './text-file.ts'

export const MERGED_PAGE = 'index.merged.html'
export const NEW_PAGE = 'index.new.html'
/** The working page at the time that `MERGED_PAGE` was written. */
const PAGE_WHEN_MERGED = '.synctool/when-merged.html'

/** A file of the tool and its new content, or none to remove it. */
export type Write = [name: string, content: Buffer | string | undefined]

export type Outcome =
  | { kind: 'own' | 'current' | 'unsettled' | 'overtaken' | 'no-pristine' }
  | { kind: 'upgraded'; template: string; keptChanges: boolean; savedAs: string }
  | { kind: 'collided'; collisions: number }
  | { kind: 'broken'; error: string }

/** In an order that is safe to stop at any point: the next run finishes it. */
export interface Plan {
  outcome: Outcome
  writes: Write[]
}

interface Subject {
  folder: string
  bytes: Buffer
  page: string
}

export function planPage(folder: string): Plan {
  const bytes = readFileSync(join(folder, PAGE))
  const subject = { folder, bytes, page: textOf(bytes) }
  const origin = originOf(folder, subject.page)
  if (!origin) return { outcome: { kind: 'own' }, writes: [] }
  checkEncoding(join(folder, PAGE), bytes)
  if (origin.base === undefined) return offerNewPage(subject, origin)
  const offered = readOrigin(join(folder, OFFERED_PAGE), subject.page)?.base
  const settled = readIfPresent(join(folder, MERGED_PAGE))
  if (settled && origin.base !== origin.today) return takeSettled(subject, origin, settled, offered)
  const base = offered && holdsOffer(subject, origin.base, offered) ? offered : origin.base
  return merge(subject, origin, base, subject.page)
}

/** With the merge gone, the owner has deleted it, or moved it over the page. Then that is nearer to the offer. */
function holdsOffer({ folder, page }: Subject, base: string, offered: string): boolean {
  return page !== readText(join(folder, PAGE_WHEN_MERGED)) && distance(offered, page) <= distance(base, page)
}

function merge(subject: Subject, { template, today }: Origin, base: string, yours: string): Plan {
  const { bytes, page } = subject
  const { text, collisions } = mergeLines(base, yours, today)
  const pristine = formatPristine(template, today)
  const error = collisions ? undefined : newScriptError(page, text)
  if (collisions || error) {
    return {
      outcome: error ? { kind: 'broken', error } : { kind: 'collided', collisions },
      writes: [
        [OFFERED_PAGE, pristine],
        [PAGE_WHEN_MERGED, page],
        [MERGED_PAGE, withLineEndsOf(bytes, text)],
      ],
    }
  }
  const bookkeeping: Write[] = [
    [PRISTINE_PAGE, pristine],
    [OFFERED_PAGE, undefined],
    [PAGE_WHEN_MERGED, undefined],
  ]
  if (text === page) return { outcome: { kind: 'current' }, writes: bookkeeping }
  checkId(subject, text)
  const savedAs = `.synctool/replaced/${new Date().toISOString().slice(0, 10)}-${hashOf(bytes).slice(0, 8)}.html`
  return {
    outcome: { kind: 'upgraded', template, keptChanges: text !== today, savedAs },
    writes: [[savedAs, bytes], [PAGE, withLineEndsOf(bytes, text)], ...bookkeeping],
  }
}

/** Goes on from a merge that the owner has worked on. It is never written over while it has marks. */
function takeSettled(subject: Subject, origin: Origin, bytes: Buffer, offered: string | undefined): Plan {
  const { folder, page } = subject
  const stop = (outcome: Outcome): Plan => ({ outcome, writes: [] })
  checkEncoding(join(folder, MERGED_PAGE), bytes)
  const settled = textOf(bytes)
  const pageThen = readText(join(folder, PAGE_WHEN_MERGED))
  if (pageThen === undefined || offered === undefined) {
    throw new Fault('exists', `${join(folder, MERGED_PAGE)} is in the way. Move it, and upgrade again.`)
  }
  if (hasMarks(settled) || !settled.trim()) return stop({ kind: 'unsettled' })
  const { text, collisions } = mergeLines(pageThen, page, settled)
  if (collisions) return stop({ kind: 'overtaken' })
  const error = newScriptError(page, text)
  if (error) return stop({ kind: 'broken', error })
  const { outcome, writes } = merge(subject, origin, offered, text)
  const isDone = outcome.kind === 'upgraded' || outcome.kind === 'current'
  return { outcome, writes: isDone ? [...writes, [MERGED_PAGE, undefined]] : writes }
}

function offerNewPage({ folder, bytes }: Subject, { template }: Origin): Plan {
  const outcome: Outcome = { kind: 'no-pristine' }
  // The owner may be at work in it.
  if (existsSync(join(folder, NEW_PAGE))) return { outcome, writes: [] }
  const { title, meta } = readPageInfo(bytes)
  const fresh = renderTemplate(template, title ?? template, meta.get('synctool-id') ?? '')
  return {
    outcome,
    writes: [
      [OFFERED_PAGE, formatPristine(template, fresh)],
      [NEW_PAGE, withLineEndsOf(bytes, fresh)],
    ],
  }
}

/** Under another id, devices would not find their unsent edits. */
function checkId({ folder, bytes }: Subject, text: string): void {
  const [before, after] = [bytes, Buffer.from(text)].map((page) => readPageInfo(page).id)
  if (before === after) return
  throw new Fault(
    'id-changed',
    `The upgraded page of ${folder} would lose its synctool-id, "${before}". Put that line back in ${MERGED_PAGE}.`,
  )
}
