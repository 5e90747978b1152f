// Reading a state that may have been edited by hand. None of these throws.
import { isDay } from './days.ts'

export type Fields = Record<string, unknown>

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export const asObject = (value: unknown): Fields => (isObject(value) ? value : {})

export const asArray = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])

export const asText = (value: unknown, fallback = ''): string =>
  ((typeof value === 'string' || typeof value === 'number') && `${value}`) || fallback

export const asNumber = <Fallback = undefined>(value: unknown, fallback?: Fallback): number | Fallback =>
  (typeof value === 'number' || (typeof value === 'string' && value.trim())) && Number.isFinite(Number(value))
    ? Number(value)
    : (fallback as Fallback)

export function asDay<Fallback = undefined>(value: unknown, fallback?: Fallback): string | Fallback {
  const day = asText(value).slice(0, 10)
  return isDay(day) ? day : (fallback as Fallback)
}
