/** Ignores the second click of a double-click, which would land on whatever takes the button's place. */
export function onFirstClick(run: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail <= 1) run()
  }
}
