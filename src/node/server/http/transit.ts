import { Fault } from '../../../shared/fault.ts'
import { MAX_RECOVERY_BYTES } from '../../../shared/limits.ts'

/** The bytes in memory of each device's messages. */
const heldByDevice = new Map<string | undefined, number>()

/** A message on its way in or out. All of a device's together may be as large as its largest one, however many connections it opens. */
export class Transit {
  size = 0
  readonly #device: string | undefined

  /** Those who need no pairing have no id, and count as one device. */
  constructor(device: string | undefined) {
    this.#device = device
  }

  /** Counts more bytes in, and returns whether the device had room for them. Its only message always has. */
  take(bytes: number): boolean {
    const held = (heldByDevice.get(this.#device) ?? 0) + bytes
    heldByDevice.set(this.#device, held)
    this.size += bytes
    return held <= MAX_RECOVERY_BYTES || held === this.size
  }

  release(): void {
    this.take(-this.size)
  }
}

export const tooMuchAtOnce = (): Fault =>
  new Fault('busy', 'This device has too much under way at once. Try again.', 429)

/** Counts a reply until the returned function is called. Throws if the device has too many that it has not read. */
export function holdReply(device: string | undefined, reply: string): () => void {
  const transit = new Transit(device)
  if (transit.take(reply.length)) return () => transit.release()
  transit.release()
  throw tooMuchAtOnce()
}
