// A blob's address has the tool's origin, so a page or a drawing that is opened from one would run as the tool.

/** For an `<img>`, which knows a photo by its bytes. An SVG needs its type, and gets an address without an origin. */
export async function imageAddress(blob: Blob): Promise<string> {
  if (!blob.type.startsWith('image/svg')) return harmlessAddress(blob)
  const reader = new FileReader()
  reader.readAsDataURL(blob)
  await new Promise((resolve) => reader.addEventListener('loadend', resolve))
  return String(reader.result)
}

export function harmlessAddress(blob: Blob): string {
  const isPassive = /^(image\/(jpeg|png|webp|gif|avif|heic)|application\/pdf)$/.test(blob.type)
  return URL.createObjectURL(isPassive ? blob : new Blob([blob], { type: 'application/octet-stream' }))
}
