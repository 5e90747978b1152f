import { getMimeType } from 'hono/utils/mime'

export const UNKNOWN_TYPE = 'application/octet-stream'

/** What Hono's table lacks. Safari plays nothing that is sent as plain bytes. */
export const MORE_TYPES: Record<string, string> = {
  flac: 'audio/flac',
  heic: 'image/heic',
  m4a: 'audio/mp4',
  m4v: 'video/mp4',
  mov: 'video/quicktime',
  ogg: 'audio/ogg',
  vtt: 'text/vtt; charset=utf-8',
  wav: 'audio/wav',
}

/** The media type that a name's extension stands for, with its charset if it is text. */
export function mediaTypeOf(name: string): string | undefined {
  const lowered = name.toLowerCase()
  return getMimeType(lowered) ?? getMimeType(lowered, MORE_TYPES)
}
