// A file's type comes from its name, and so may be missing or wrong. Its first bytes know better.

const SIGNATURES: [RegExp, string][] = [
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^\x89PNG/, 'image/png'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^.{4}ftyp(.{4})*avi[fs]/s, 'image/avif'],
  [/^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s, 'image/heic'],
  [/^%PDF-/, 'application/pdf'],
]
/** For pictures whose first bytes other files have too. */
const ENDINGS: [RegExp, string][] = [
  [/\.svg$/i, 'image/svg+xml'],
  [/\.bmp$/i, 'image/bmp'],
  [/\.tiff?$/i, 'image/tiff'],
]
const SIGNATURE_BYTES = 32

const typeBy = (table: [RegExp, string][], text: string): string | undefined =>
  table.find(([pattern]) => pattern.test(text))?.[1]

export async function withTrueType(file: File): Promise<File> {
  const start = String.fromCharCode(...new Uint8Array(await file.slice(0, SIGNATURE_BYTES).arrayBuffer()))
  const type = typeBy(SIGNATURES, start) ?? typeBy(ENDINGS, file.name) ?? file.type
  return type === file.type ? file : new File([file], file.name, { type })
}

/** Why a browser has failed to show a file of this type. */
export function whyUnshown(type: string): string {
  if (!type.startsWith('image/')) return 'This file is not a picture.'
  if (isKnownEverywhere(type)) return 'This picture is damaged, or too large for this browser.'
  const format = type.replace(/^image\/(x-|vnd\.)?/, '').toUpperCase()
  return `This browser cannot show ${format} pictures. Another may, and a JPEG shows in all.`
}

export const isKnownEverywhere = (type: string): boolean => /^image\/(jpeg|png|webp|gif|bmp|svg)/.test(type)
