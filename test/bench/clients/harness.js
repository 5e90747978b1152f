import { digestOf, makeRecords } from '../support/workload.js'

/** Comparable between pages, up to a small constant offset. */
const now = () => performance.timeOrigin + performance.now()

/** Puts the same measurements around each contender's client, as `window.bench`. */
export function expose(client) {
  let onChange = () => {}
  let arrival

  /** Resolves with the time of the change that made `holds` true. The check itself is not timed. */
  const until = (holds) =>
    new Promise((resolve) => {
      onChange = () => {
        const time = now()
        if (!holds()) return
        onChange = () => {}
        resolve(time)
      }
      onChange()
    })

  window.bench = {
    /** Resolves with the milliseconds until the store holds `count` records. */
    async open({ address, count }) {
      const started = now()
      const opened = client.open(address, () => onChange(), count)
      const ready = await until(() => client.count() === count)
      await opened
      return ready - started
    },
    seed: (count) => client.seed(makeRecords(count)),
    toggle(ids) {
      const started = now()
      const { together = (edits) => edits() } = client
      together(() => ids.forEach(client.toggle))
      return { started, blockedMs: now() - started }
    },
    expect(records) {
      const haveArrived = () => records.every((record) => client.isDone(record) === record.done)
      if (haveArrived()) throw new Error('The edits are here before they were made.')
      arrival = until(haveArrived)
    },
    type({ at, typed }) {
      const started = now()
      client.type(at, typed)
      return { started, blockedMs: now() - started }
    },
    expectLength(length) {
      arrival = until(() => client.text().length === length)
    },
    text: () => client.text(),
    arrival: () => arrival,
    reconnect() {
      const started = now()
      client.reconnect()
      return started
    },
    stored: () => client.stored(),
    digest: () => digestOf(client.records()),
  }
}
