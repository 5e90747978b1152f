import { Fault } from '../../fault.ts'
import { fileTooLarge, MAX_IMPORT_BYTES } from '../limits.ts'
import type { Report } from '../report.ts'
import { decodeText } from '../text/decode.ts'
import { scanMarkup } from '../text/markup.ts'
import type { Member } from '../text/zip.ts'

export type Attributes = Map<string, string>

interface PartListener {
  open?(name: string, attributes: Attributes): void
  /** `text` is what stood in the element, if that has no children. */
  close?(name: string, text: string): void
}

export interface Relation {
  id: string
  /** The last word of its type, which is the same in strict and in usual workbooks. */
  type: string
  /** A part's name, or an address outside the file. */
  target: string
}

/**
 * These hold tags that would pass for the real ones: phonetic readings, extensions, a choice that comes
 * with a fallback, and styles that no cell names.
 */
const SKIPPED = new Set(['rph', 'extlst', 'choice', 'dxfs', 'cellstylexfs'])

export function damaged(): Fault {
  return new Fault('damaged', 'It is a workbook that is damaged. Open it, and save it again.')
}

export function isOn(flag: string | undefined): boolean {
  return flag === '1' || flag === 'true'
}

/** The XML files in a workbook's ZIP. Their names are compared without case. */
export class Parts {
  readonly #bytes: Map<string, Uint8Array>
  #scannedBytes = 0

  constructor(members: Member[]) {
    this.#bytes = new Map(members.map(({ name, bytes }) => [resolve('', name), bytes]))
  }

  has(part: string): boolean {
    return this.#bytes.has(part)
  }

  /** Throws if the part is missing or cut short. */
  scan(part: string, { open, close }: PartListener, report?: Report): void {
    const bytes = this.#bytes.get(part)
    if (!bytes) throw damaged()
    // Only a file that names one part many times gets this far.
    this.#scannedBytes += bytes.length
    if (this.#scannedBytes > MAX_IMPORT_BYTES) throw fileTooLarge()
    let [depth, skippedDepth, text, isWhole] = [0, 0, '', false]
    const listener: Parameters<typeof scanMarkup>[2] = {
      open(name, attributes) {
        depth++
        text = ''
        if (skippedDepth || SKIPPED.has(name)) skippedDepth++
        else open?.(name, attributes)
      },
      close(name) {
        isWhole = --depth === 0
        if (skippedDepth) skippedDepth--
        else close?.(name, text)
        text = ''
      },
      text(piece) {
        text += piece
      },
    }
    scanMarkup(decodeText(bytes).text, 'xml', listener, report)
    if (!isWhole || depth) throw damaged()
  }

  /** What a part refers to. The file as a whole is the part `''`. */
  relationsOf(part: string): Relation[] {
    const folder = part.slice(0, part.lastIndexOf('/') + 1)
    const list = `${folder}_rels/${part.slice(folder.length)}.rels`
    const relations: Relation[] = []
    const open = (name: string, attributes: Attributes): void => {
      if (name !== 'relationship') return
      const target = attributes.get('target') ?? ''
      const type = attributes.get('type')?.split('/').at(-1) ?? ''
      const id = attributes.get('id') ?? ''
      relations.push({ id, type, target: type === 'hyperlink' ? target : resolve(folder, target) })
    }
    if (this.has(list)) this.scan(list, { open })
    return relations
  }
}

function resolve(folder: string, target: string): string {
  const path = target.replaceAll('\\', '/').replaceAll('%20', ' ').toLowerCase()
  const steps: string[] = []
  for (const step of (path.startsWith('/') ? path : folder + path).split('/')) {
    if (step === '..') steps.pop()
    else if (step && step !== '.') steps.push(step)
  }
  return steps.join('/')
}
