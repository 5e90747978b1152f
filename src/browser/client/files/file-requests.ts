import { OWN_ANSWER_HEADER } from '../../../shared/sync/protocol.ts'
import { failOffline, SyncFailure } from '../network/failure.ts'
import type { Server } from '../network/server.ts'
import { ABORT_AFTER_MS, replyIn, SLOW_UPLOAD_RATE } from '../network/transport.ts'

/** Asks one of the file routes. `size` is how much goes either way. Only our own server's success resolves. */
export async function requestFiles(
  server: Server | undefined,
  path: string,
  size = 0,
  body?: Blob,
): Promise<Response> {
  if (!server) failOffline()
  const signal = AbortSignal.timeout(ABORT_AFTER_MS + Math.ceil(size / SLOW_UPLOAD_RATE))
  const response = await server.request(path, signal, body).catch(failOffline)
  if (response.ok && response.headers.has(OWN_ANSWER_HEADER)) return response
  // The server itself takes all that `attach` does.
  throw new SyncFailure(
    'error',
    response.status === 413
      ? 'A proxy refused a file as too large. Run "synctool deploy-config" again.'
      : `${(await replyIn(response)).error?.message}`,
  )
}
