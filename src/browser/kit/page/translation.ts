// A browser that translates a page swaps its text nodes for its own. The renderer would go on writing to
// the old ones, and the page would show stale figures. So its swaps are taken back before each drawing,
// and it translates what is drawn afresh.

interface Watch {
  observer: MutationObserver
  swaps: MutationRecord[]
}

const watches = new WeakMap<Element, Watch>()

export function renderInto(container: HTMLElement, view: unknown): void {
  const { observer, swaps } = watches.get(container) ?? watch(container)
  swaps.push(...swapsAmong(observer.takeRecords(), container))
  observer.disconnect()
  for (const swap of swaps.splice(0).reverse()) takeBack(swap)
  try {
    synctool.render(view, container)
  } finally {
    observer.observe(container, { childList: true, subtree: true })
  }
}

function watch(container: Element): Watch {
  const swaps: MutationRecord[] = []
  const observer = new MutationObserver((changes) => swaps.push(...swapsAmong(changes, container)))
  watches.set(container, { observer, swaps })
  return { observer, swaps }
}

/** All of a batch of changes, if it took text out of an element that the renderer fills. */
function swapsAmong(changes: MutationRecord[], container: Element): MutationRecord[] {
  const ours = changes.filter(({ target }) => !isDrawnByPage(target, container))
  const isSwap = ({ target, removedNodes }: MutationRecord): boolean =>
    [...removedNodes].some((node) => node instanceof Text) &&
    [...target.childNodes, ...removedNodes].some((node) => node instanceof Comment)
  return ours.some(isSwap) ? ours : []
}

/** Inside an element that the page calls `render` on itself, which lit-html marks. */
function isDrawnByPage(node: Node | null, container: Element): boolean {
  return (
    node !== null && node !== container && ('_$litPart$' in node || isDrawnByPage(node.parentNode, container))
  )
}

function takeBack({ target, addedNodes, removedNodes, nextSibling }: MutationRecord): void {
  for (const node of addedNodes) if (node.parentNode === target) target.removeChild(node)
  const next = nextSibling?.parentNode === target ? nextSibling : null
  for (const node of removedNodes) target.insertBefore(node, next)
}
