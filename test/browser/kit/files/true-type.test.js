import { expect, test } from 'vitest'
import { withTrueType } from '../../../../src/browser/kit/files/true-type.ts'

test.each([
  ['scan', '', '\xff\xd8\xff\xe0', 'image/jpeg'],
  ['a.jpg', 'image/jpeg', '\x89PNG\r\n', 'image/png'],
  ['a.png', 'image/png', 'GIF89a', 'image/gif'],
  ['a.bin', 'application/octet-stream', 'RIFF\n\0\0\0WEBP', 'image/webp'],
  ['a.jpg', 'image/jpeg', '\0\0\0\x18ftypheic\0\0\0\0mif1', 'image/heic'],
  ['a', '', '\0\0\0\x18ftypmif1\0\0\0\0mif1avif', 'image/avif'],
  ['a.jpg', 'image/jpeg', '%PDF-1.4', 'application/pdf'],
  ['a.SVG', '', '<svg', 'image/svg+xml'],
  ['a.mp4', 'video/mp4', '\0\0\0\x18ftypisom', 'video/mp4'],
  ['empty', '', '', ''],
])('%s of the type "%s" that begins with %j is "%s"', async (name, type, start, trueType) => {
  const file = await withTrueType(new File([Buffer.from(start, 'latin1')], name, { type }))
  expect([file.name, file.type, file.size]).toEqual([name, trueType, start.length])
})
