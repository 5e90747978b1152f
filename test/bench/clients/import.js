// Notes the longest time for which the page could not answer.
let [last, longest] = [performance.now(), 0]
setInterval(() => {
  longest = Math.max(longest, performance.now() - last)
  last = performance.now()
}, 5)

globalThis.takeLongestPause = () => {
  const pause = longest
  longest = 0
  return pause
}
