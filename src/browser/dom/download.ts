/** Saves a state as a file that `import` reads. */
export function downloadState(state: unknown, title: string): void {
  const href = URL.createObjectURL(
    new Blob([`${JSON.stringify(state, null, 2)}\n`], { type: 'application/json' }),
  )
  // Swedish writes the local date as YYYY-MM-DD.
  const download = `${title || 'state'} ${new Date().toLocaleDateString('sv')}.json`
  Object.assign(document.createElement('a'), { href, download }).click()
}
