/** An expected failure. Its message is one plain line that names the cause and, where there is one, the fix. */
export class Fault extends Error {
  readonly code: string
  /** The HTTP status, where the fault reaches a request. */
  readonly status: number

  constructor(code: string, message: string, status = 400, cause?: unknown) {
    super(message, { cause })
    this.code = code
    this.status = status
  }
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown)
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(thrown: unknown): string | undefined {
  return (thrown as { code?: string } | null)?.code
}

export function isSystemError(thrown: unknown): boolean {
  return thrown instanceof Error && 'syscall' in thrown
}

/** Tells the owner, in one plain line, of something that stops nothing. */
export type Warn = (message: string) => void
