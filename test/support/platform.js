import { onTestFinished } from 'vitest'

/** Makes `process.platform` name another system for the rest of the test. */
export function pretendPlatform(value) {
  const real = Object.getOwnPropertyDescriptor(process, 'platform')
  Object.defineProperty(process, 'platform', { value })
  onTestFinished(() => Object.defineProperty(process, 'platform', real))
}
