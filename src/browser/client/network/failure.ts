import { messageOf } from '../../../shared/fault.ts'

type FailedStatus = 'offline' | 'signed-out' | 'outdated' | 'error'

/** Why talking to the server failed, and the status that the page shows for it. */
export class SyncFailure extends Error {
  readonly status: FailedStatus

  constructor(status: FailedStatus, message: string) {
    super(message)
    this.status = status
  }
}

export const offline = (): SyncFailure => new SyncFailure('offline', 'The server cannot be reached.')

export function failOffline(): never {
  throw offline()
}

export const asFailure = (error: unknown): SyncFailure =>
  error instanceof SyncFailure ? error : new SyncFailure('error', messageOf(error))
