// `npm start`: from a fresh clone to a running habit tracker. Flags go to `serve`: npm start -- --lan
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { build, installPackages, ROOT, run } from './setup.js'

const bin = join(ROOT, 'bin/synctool.js')
const tool = join(ROOT, 'my-tools/habits')

installPackages()
build()
if (!existsSync(tool)) {
  run(process.execPath, [bin, 'new', tool], { stdio: ['ignore', 'ignore', 'inherit'] })
  console.log('Made a habit tracker in my-tools/habits/')
}

// npm passes a signal only to the shell between us, which dies of it. Left behind, the server would keep the port.
const parent = process.ppid
const watch = setInterval(() => {
  if (process.ppid === parent) return
  clearInterval(watch)
  process.kill(process.pid, 'SIGTERM')
}, 200).unref()

// The server runs in this process, so that a signal reaches it and it can flush.
process.argv = [process.execPath, bin, 'serve', tool, ...process.argv.slice(2)]
await import('../bin/synctool.js')
