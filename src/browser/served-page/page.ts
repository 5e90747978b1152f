export const isServingComputer = /^(([\w-]+\.)*localhost|127(\.\d+){3}|\[::1\])$/.test(location.hostname)

/** The address that the page was opened at, before any `replaceState`. */
export const openedAt = performance.getEntriesByType('navigation')[0]?.name ?? location.href

export function whenParsed(run: () => void): void {
  if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', run)
  else run()
}
