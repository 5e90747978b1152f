import { settleConflicts } from '../../src/node/store/revisions/settle.ts'
import { Device } from '../simulation/device.js'
import { createRandom } from '../simulation/random.js'
import { Server } from '../simulation/server.js'

/** The real server and real clients, all in memory. A device hears nothing until it syncs. */
export function memoryTool() {
  const server = new Server(createRandom(1))
  server.start()
  let writers = 0
  const head = () => server.hub.store.head

  /** Gives the reply. `tamper` may change the request on its way. */
  function send(tab, tamper = (request) => request) {
    let reply
    const request = JSON.stringify(tamper(tab.session.request()))
    server.receive(
      tab,
      request,
      (text) => {
        reply = JSON.parse(text)
      },
      false,
    )
    server.hub.flush()
    if (server.bug) throw server.bug
    return reply
  }

  async function openTab(device, page) {
    const tab = await device.openTab(`w${++writers}`, page)
    tab.version = tab.copy.schema.version
    const self = {
      ...tab,
      get state() {
        return tab.copy.state
      },
      edit(...recipes) {
        for (const recipe of recipes) tab.copy.update(recipe)
        return self
      },
      send: (tamper) => send(tab, tamper),
      sync(tamper) {
        for (let rounds = 0; tab.session.receive(send(tab, tamper)); rounds++)
          if (rounds > 100) throw new Error('The tab never comes to rest.')
        return self
      },
      /** Another tab of the same device. */
      beside: (other = page) => openTab(device, other),
      async reload(other = page) {
        await tab.copy.save()
        device.closeTab(tab)
        return openTab(device, other)
      },
    }
    return self
  }

  return {
    server,
    head,
    /** A tab on a new device. Like the browsers on one computer, all have one name. */
    open: (page) => openTab(new Device('a device'), page),
    lost: () => head().conflicts.map(({ value }) => value),
    restore(conflict = head().conflicts.at(-1)) {
      server.hub.store.transact((batch) => settleConflicts(batch, [conflict.id], 'restore', 'owner'))
      return head().state
    },
  }
}
