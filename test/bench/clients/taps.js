// Runs before a tool's page. Times end behind the frame that shows the result.
const afterPaint = () =>
  new Promise((resolve) =>
    requestAnimationFrame(() =>
      resolve(scheduler.postTask(() => performance.now(), { priority: 'user-blocking' })),
    ),
  )

const nextChange = () =>
  new Promise((resolve) => {
    const observer = new MutationObserver(() => resolve(observer.disconnect()))
    observer.observe(document, { childList: true, subtree: true })
  })

globalThis.bench = {
  /** Resolves with the time since the navigation began. */
  async usable(button) {
    // Looking at each frame would make the browser draw empty ones meanwhile.
    while (!document.querySelector(button)) await nextChange()
    return afterPaint()
  },
  fill([fields, count]) {
    for (const [selector, text] of Object.entries(fields)) {
      const field = document.querySelector(selector)
      field.focus()
      field.select()
      document.execCommand('insertText', false, text.replace('#', count))
    }
  },
  async tap(button) {
    const started = performance.now()
    document.querySelector(button).click()
    return (await afterPaint()) - started
  },
}
