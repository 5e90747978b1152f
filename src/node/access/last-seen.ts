import { statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'

const STEP_MS = 10 * 60_000

interface Sighting {
  at: number
  savedAt: number
  /** When `state.json` had been written, as of `savedAt`. */
  stateTime: number
}

/**
 * When each device was last seen, by the path of its file. On disk that is the file's modification time. It is set when
 * a device returns, and now and then while the state changes, so one that only stays open costs no write.
 */
export class LastSeen {
  readonly #sightings = new Map<string, Sighting>()

  of(path: string): number {
    return this.#sightings.get(path)?.at ?? modifiedAt(path)
  }

  note(path: string, now: number): void {
    const isLongAgo = (time: number): boolean => Math.abs(now - time) >= STEP_MS
    const stateTime = (): number => modifiedAt(join(path, '../../state.json'))
    const last = this.#sightings.get(path)
    if (!last || isLongAgo(last.at) || (isLongAgo(last.savedAt) && last.stateTime !== stateTime())) {
      this.#sightings.set(path, { at: now, savedAt: now, stateTime: stateTime() })
      save(path, now)
    } else last.at = now
  }

  saveAll(): void {
    for (const [path, { at, savedAt }] of this.#sightings) if (at !== savedAt) save(path, at)
  }
}

function modifiedAt(path: string): number {
  try {
    return statSync(path).mtimeMs
  } catch {
    return 0
  }
}

function save(path: string, time: number): void {
  try {
    utimesSync(path, new Date(time), new Date(time))
  } catch {
    // A read-only disk must not sign anyone out.
  }
}
