import { element } from '../../dom/element.ts'

const JPEG_QUALITY = 0.85
/** Drawing would stop an animation, and blur a vector. */
const KEPT_AS_IS = /^image\/(gif|svg)/
const SHOWN_EVERYWHERE = /^image\/(jpeg|png|webp)$/

/** A photo with no side longer than `maxSide`. Any other file, and one that this browser cannot read, stays as it is. */
export async function scaleDown(file: File, maxSide: number): Promise<File> {
  if (!file.type.startsWith('image/') || KEPT_AS_IS.test(file.type) || maxSide === Infinity) return file
  // An element, because it turns a photo upright in every browser.
  const photo = Object.assign(new Image(), { src: URL.createObjectURL(file) })
  try {
    await photo.decode()
    const scale = Math.min(1, maxSide / Math.max(photo.naturalWidth, photo.naturalHeight))
    if (scale === 1 && SHOWN_EVERYWHERE.test(file.type)) return file
    const blob = await encode(photo, scale)
    if (!blob) return file
    const name = `${file.name.replace(/\.\w+$/, '')}.${blob.type === 'image/png' ? 'png' : 'jpg'}`
    return new File([blob], name, { type: blob.type })
  } catch {
    return file
  } finally {
    URL.revokeObjectURL(photo.src)
  }
}

function encode(photo: HTMLImageElement, scale: number): Promise<Blob | null> {
  const width = Math.max(1, Math.round(photo.naturalWidth * scale))
  const height = Math.max(1, Math.round(photo.naturalHeight * scale))
  const canvas = element('canvas', { width, height })
  const context = canvas.getContext('2d') as CanvasRenderingContext2D
  context.imageSmoothingQuality = 'high'
  context.drawImage(photo, 0, 0, width, height)
  const type = isOpaque(context.getImageData(0, 0, width, height)) ? 'image/jpeg' : 'image/png'
  return new Promise((resolve) => canvas.toBlob(resolve, type, JPEG_QUALITY))
}

function isOpaque({ data }: ImageData): boolean {
  for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] !== 255) return false
  return true
}
