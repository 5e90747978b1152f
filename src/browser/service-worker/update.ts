import { LISTING_PATH, type Listing, type Outcome, PAGE, tagIn } from '../../shared/api/listing.ts'
import { holdings, saveHoldings, takeVersion, Unreachable } from './versions.ts'

declare const self: ServiceWorkerGlobalScope

/** Our own refusals. The copy is then the best there is, and its badge says what is wrong. */
const OWN_REFUSALS = ['signed-out', 'no-tool']

let started = 0
let latestTaken = 0

/** Brings the device's copy to the server's version. Calls do not queue, since one may hang with its link. */
export async function update(): Promise<Outcome> {
  const turn = ++started
  let outcome: Outcome = 'current'
  try {
    await takeVersion(await fetchListing(), () => {
      latestTaken = Math.max(latestTaken, turn)
      return turn < latestTaken
    })
  } catch (error) {
    outcome = error instanceof Unreachable ? 'unreachable' : 'blocked'
  }
  await setAsksFirst(outcome === 'blocked')
  return outcome
}

export async function setAsksFirst(asksFirst: boolean): Promise<void> {
  const held = await holdings()
  if (Boolean(held.asksFirst) === asksFirst) return
  held.asksFirst = asksFirst
  await saveHoldings().catch(() => {})
}

async function fetchListing(): Promise<Listing> {
  const url = self.registration.scope + LISTING_PATH
  const response = await fetch(url, { cache: 'no-cache', redirect: 'manual' }).catch(() => undefined)
  const text = await response?.text().catch(() => undefined)
  if (!response || text === undefined || response.status >= 500) throw new Unreachable()
  const answer = JSON.parse(text)
  if (OWN_REFUSALS.includes(answer.error?.code)) throw new Unreachable()
  if (!answer.version || !answer.files) throw new Error('Something else answers at this address.')
  if (!tagIn(answer.files, PAGE)) throw new Unreachable()
  return answer
}
