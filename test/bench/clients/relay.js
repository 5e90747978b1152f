// The limit for an edit: it is sent and written to localStorage, and the record changes in place.
import { makeRecords } from '../support/workload.js'
import { expose } from './harness.js'

const records = new Map()
let socket
let lastSeq = 0

expose({
  open(address, changed, count) {
    // The relay keeps no state, so each device makes its own.
    for (const record of makeRecords(count)) records.set(record.id, record)
    socket = new WebSocket(address)
    socket.onmessage = ({ data }) => {
      for (const { id, done } of JSON.parse(data)) records.get(id).done = done
      changed()
    }
    return new Promise((resolve) => socket.addEventListener('open', resolve))
  },
  count: () => records.size,
  records: () => [...records.values()],
  isDone: ({ id }) => records.get(id).done,
  toggle(id) {
    const record = records.get(id)
    record.done = !record.done
    const text = JSON.stringify([{ id, done: record.done }])
    socket.send(text)
    localStorage.setItem(`edit:${++lastSeq}`, text)
  },
  stored() {},
})
