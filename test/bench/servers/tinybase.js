import { createMergeableStore } from 'tinybase'
import { createFilePersister } from 'tinybase/persisters/persister-file'
import { createWsServer } from 'tinybase/synchronizers/synchronizer-ws-server'
import { WebSocketServer } from 'ws'

/** The default of one second gives up on a large store. The server also waits this long at its start, untimed. */
const REQUEST_TIMEOUT_SECONDS = 5

createWsServer(
  new WebSocketServer({ host: '127.0.0.1', port: Number(process.argv[2]) }),
  (path) => {
    const persister = createFilePersister(createMergeableStore(), `${path}.json`)
    // Nothing else writes the file, so watching it would only slow the server down.
    return [persister, () => persister.stopAutoLoad()]
  },
  undefined,
  REQUEST_TIMEOUT_SECONDS,
)
