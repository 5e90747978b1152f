// All that shared code may use beyond the language itself. Node, pages and workers each have these.
declare class TextDecoder {
  constructor(label?: string, options?: { fatal?: boolean; ignoreBOM?: boolean })
  readonly encoding: string
  decode(bytes: ArrayBufferView, options?: { stream?: boolean }): string
}

declare class TextEncoder {
  encode(text: string): Uint8Array
}

declare class URL {
  constructor(address: string)
  readonly href: string
}
