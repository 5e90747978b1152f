/** `YYYY-MM-DDThh:mm:ss` on this computer's wall clock. */
export function wallClock(time = new Date()): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19)
}

export const today = (): string => wallClock().slice(0, 10)

/** An ISO time as local `YYYY-MM-DD hh:mm`. */
export const localTime = (iso: string): string => wallClock(new Date(iso)).slice(0, 16).replace('T', ' ')
