// Runs before a tool's page. Times end behind the frame that shows the result.
const afterPaint = () =>
  new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))))

globalThis.bench = {
  /** Resolves with the time since the navigation began. */
  async usable(button) {
    while (!document.querySelector(button)) await new Promise(requestAnimationFrame)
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
