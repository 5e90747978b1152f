// The limit for an edit: it is appended to a file, flushed, and passed on. Nothing is parsed or merged.
import { fdatasyncSync, openSync, writeSync } from 'node:fs'
import { WebSocketServer } from 'ws'

const journal = openSync('journal', 'a')
const server = new WebSocketServer({ host: '127.0.0.1', port: Number(process.argv[2]) })

server.on('connection', (sender) => {
  sender.on('message', (message) => {
    writeSync(journal, message)
    fdatasyncSync(journal)
    for (const other of server.clients) if (other !== sender) other.send(message, { binary: false })
    sender.send('[]')
  })
})
