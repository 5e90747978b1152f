const KEPT = ['script', 'link', 'css']

/** Keeps the page's own service worker out, since those delete every cache but theirs, and has ours do its work. */
export function takeOverOfflineCopy(): void {
  const workers: ServiceWorkerContainer | undefined = navigator.serviceWorker
  if (!workers) return
  const register = workers.register.bind(workers)
  workers.register = (url, options) =>
    String(url).endsWith('/synctool-worker.js') ? register(url, options) : workers.ready

  new PerformanceObserver(async (list) => {
    const foreign = (list.getEntries() as PerformanceResourceTiming[])
      .filter(({ name, initiatorType }) => KEPT.includes(initiatorType) || /\.(m?js|woff2?)(\?|$)/.test(name))
      .map(({ name }) => name)
      .filter((url) => url.startsWith('http') && !url.startsWith(`${location.origin}/`))
    if (foreign.length) (await workers.ready).active?.postMessage(foreign)
  }).observe({ type: 'resource', buffered: true })
}
