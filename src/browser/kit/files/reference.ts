import { asNumber, asObject, asText } from '../data/values.ts'

export function asFile(value: unknown): synctool.FileReference | undefined {
  const { file, name, type, size } = asObject(value)
  if (typeof file !== 'string' || !file) return undefined
  return { file, name: asText(name), type: asText(type), size: asNumber(size, 0) }
}
