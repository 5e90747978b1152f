import { randomBytes } from 'node:crypto'
import { STATUS_CODES } from 'node:http'
import { inspect } from 'node:util'
import { Fault, type Warn } from '../../../shared/fault.ts'

/** Where the server's lines go. */
export interface Log {
  request(line: string, ms: number): void
  warn: Warn
}

export interface ErrorReport {
  status: number
  error: { code: string; message: string; requestId: string }
}

/** What the caller is told of anything thrown. The cause of a 500 goes to the log alone, under the same id. */
export function report(thrown: unknown, log: Log): ErrorReport {
  const { status, code, message } = asFault(thrown)
  const requestId = randomBytes(6).toString('hex')
  if (status >= 500) log.warn(`[${requestId}] ${causeOf(thrown)}`)
  else if (status === 403) log.warn(`[${requestId}] ${message}`)
  return { status, error: { code, message, requestId } }
}

export function errorResponse(thrown: unknown, log: Log): Response {
  const { status, error } = report(thrown, log)
  return new Response(JSON.stringify({ error }), { status, headers: { ...ERROR_HEADERS } })
}

export const ERROR_HEADERS = { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' }

export function statusFault(status: number, message = `${STATUS_CODES[status]}.`): Fault {
  return new Fault((STATUS_CODES[status] ?? 'error').toLowerCase().replaceAll(' ', '-'), message, status)
}

function asFault(thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown
  // Hono's HTTPException, known by its shape as Hono itself does.
  if (thrown instanceof Error && 'getResponse' in thrown && 'status' in thrown) {
    return statusFault(Number(thrown.status), thrown.message || undefined)
  }
  return new Fault('internal', 'The server failed. Its log has the cause, under this request id.', 500)
}

function causeOf(thrown: unknown): string {
  if (thrown instanceof Fault) return thrown.cause ? `${thrown.message} ${thrown.cause}` : thrown.message
  return (thrown instanceof Error ? String(thrown.stack) : `Thrown: ${inspect(thrown)}`).replace(
    /\s*\n\s*/g,
    ' ',
  )
}
