export interface Size {
  width: number
  height: number
}

/** A picture that is more oblong than this is read piece by piece: a long screenshot, a till receipt, a panorama. */
const ORDINARY_RATIO = 2
/** What a canvas can hold on every phone. */
const CANVAS_SIDE = 16_384
const CANVAS_PIXELS = 4096 * 4096

export const isOblong = ({ width, height }: Size): boolean =>
  Math.max(width, height) > ORDINARY_RATIO * Math.min(width, height)

/** The longer side becomes `maxSide`, unless that would leave the shorter side less than half of it. */
export function storedSize(size: Size, maxSide: number): Size {
  const [short, long] = [Math.min(size.width, size.height), Math.max(size.width, size.height)]
  return shrunk(size, maxSide / Math.min(long, short * ORDINARY_RATIO), Math.round)
}

export function withinAnyCanvas(size: Size): Size {
  const { width, height } = size
  const scale = Math.min(CANVAS_SIDE / Math.max(width, height), Math.sqrt(CANVAS_PIXELS / (width * height)))
  return shrunk(size, scale, Math.floor)
}

function shrunk(size: Size, scale: number, round: (pixels: number) => number): Size {
  const side = (pixels: number): number => Math.max(1, round(pixels * scale))
  return scale < 1 ? { width: side(size.width), height: side(size.height) } : size
}
