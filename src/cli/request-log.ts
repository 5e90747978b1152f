import type { Log } from '../server/errors.ts'
import { color, plain, warn } from './output.ts'

const FLUSH_MS = 50

/** Request lines are written in batches: a write for each would cost more than the request. */
export function createRequestLog(): Log & { flush(): void } {
  let lines: string[] = []

  function flush(): void {
    if (!lines.length) return
    const time = color.dim(new Date().toTimeString().slice(0, 8))
    process.stdout.write(lines.map((line) => `${time} ${plain(line)}\n`).join(''))
    lines = []
  }

  return {
    flush,
    warn,
    request(line) {
      if (lines.push(line) === 1) setTimeout(flush, FLUSH_MS)
    },
  }
}
