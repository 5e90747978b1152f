import type { Log } from '../../server/http/errors.ts'
import { color, plain, print, warn } from './output.ts'

const FLUSH_MS = 100

/** Request lines are written in batches, and repeats are counted: a write for each would cost more than the request. */
export function createRequestLog(): Log & { flush(): void } {
  const requests = new Map<string, { count: number; slowestMs: number }>()

  function flush(): void {
    const time = color.dim(new Date().toTimeString().slice(0, 8))
    for (const [line, { count, slowestMs }] of requests) {
      print(`${time} ${plain(line)} ${Math.round(slowestMs)} ms${count > 1 ? ` (${count} times)` : ''}`)
    }
    requests.clear()
  }

  return {
    flush,
    warn,
    request(line, ms) {
      if (!requests.size) setTimeout(flush, FLUSH_MS)
      const { count = 0, slowestMs = 0 } = requests.get(line) ?? {}
      requests.set(line, { count: count + 1, slowestMs: Math.max(slowestMs, ms) })
    },
  }
}
