import { element } from '../../dom/element.ts'
import { imageAddress } from './addresses.ts'
import { type Size, storedSize, withinAnyCanvas } from './sizes.ts'
import { isKnownEverywhere, whyUnshown } from './true-type.ts'

const JPEG_QUALITY = 0.85
/** Drawing would stop an animation, and blur a vector. */
const KEPT_AS_IS = /^image\/(gif|svg)/
const SHOWN_EVERYWHERE = /^image\/(jpeg|png|webp)$/

/** A picture at its `storedSize`. Any other file stays as it is. Throws for a picture that is damaged. */
export async function scaleDown(file: File, maxSide: number): Promise<File> {
  if (!file.type.startsWith('image/') || maxSide === Infinity) return file
  const photo = await load(file)
  if (!photo && isKnownEverywhere(file.type)) throw new Error(whyUnshown(file.type))
  // What this browser cannot read, another may.
  if (!photo || KEPT_AS_IS.test(file.type)) return file
  const size = { width: photo.naturalWidth, height: photo.naturalHeight }
  const wanted = storedSize(size, maxSide)
  const mayStay = SHOWN_EVERYWHERE.test(file.type)
  if (wanted === size && mayStay) return file
  // Where the canvas is too small, the original is more legible than what would fit.
  const blob =
    (await encode(photo, wanted)) ?? (mayStay ? null : await encode(photo, withinAnyCanvas(wanted)))
  if (!blob) return file
  const name = `${file.name.replace(/\.\w+$/, '')}.${blob.type === 'image/png' ? 'png' : 'jpg'}`
  return new File([blob], name, { type: blob.type })
}

/** An element, because it turns a photo upright in every browser. */
async function load(file: File): Promise<HTMLImageElement | undefined> {
  const photo = element('img', { src: await imageAddress(file) })
  try {
    // Chromium refuses to decode a very large picture ahead of its use, but can still draw it.
    await photo.decode().catch(() => createImageBitmap(photo, 0, 0, 1, 1))
    return photo
  } catch {
    return undefined
  } finally {
    URL.revokeObjectURL(photo.src)
  }
}

/** Null if this browser has no canvas of that size. */
async function encode(photo: HTMLImageElement, { width, height }: Size): Promise<Blob | null> {
  const canvas = element('canvas', { width, height })
  try {
    const context = canvas.getContext('2d') as CanvasRenderingContext2D
    context.imageSmoothingQuality = 'high'
    context.drawImage(photo, 0, 0, width, height)
    const { data } = context.getImageData(0, 0, width, height)
    // Some browsers throw for such a canvas, and others leave it blank.
    if (!data.some(Boolean)) return null
    const type = isOpaque(data) ? 'image/jpeg' : 'image/png'
    return await new Promise((resolve) => canvas.toBlob(resolve, type, JPEG_QUALITY))
  } catch {
    return null
  } finally {
    // Safari counts a canvas against the page's memory until it is emptied.
    canvas.width = 0
  }
}

function isOpaque(pixels: Uint8ClampedArray): boolean {
  for (let alpha = 3; alpha < pixels.length; alpha += 4) if (pixels[alpha] !== 255) return false
  return true
}
