export interface Place {
  url: string
  line: number
  column: number
}

const FRAME = /(https?:\/\/\S+?):(\d+):(\d+)\)?$/gm
const PACKAGE_FILE = /\/synctool(-\w+)?\.js$/

/** The first place that is the author's: a wrong call into synctool is mended where it was made. */
export function placeOf(stack: unknown, reported?: Place): Place | undefined {
  const frames = [...String(stack).matchAll(FRAME)].map(([, url = '', line, column]) => ({
    url,
    line: Number(line),
    column: Number(column),
  }))
  const places = [...(reported?.line ? [reported] : []), ...frames]
  return places.find(({ url }) => !PACKAGE_FILE.test(url)) ?? places[0]
}
