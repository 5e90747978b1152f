// What the kit's parts know of the one page that they run in.

export interface OpenSheet {
  dialog: HTMLDialogElement
  draw: (state: unknown) => void
}

interface App {
  store: synctool.Store<unknown>
  view: (state: unknown) => unknown
  main: HTMLElement
}

interface Page {
  app?: App
  sheet?: OpenSheet
  /** The store's state at the last drawing. */
  stored?: unknown
  /** What the views were given then: `stored`, with any deleted record that is still being edited. */
  shown?: unknown
  /** Whether the store was read-only then. */
  readOnly?: boolean
  /** The device's name then. */
  deviceName?: string
  isDrawing: boolean
}

export const page: Page = { isDrawing: false }

export function app(): App {
  if (!page.app) throw new Error('Call synctool.kit.start(store, view) first.')
  return page.app
}

/** Where the focus goes when its element has gone. */
export const frontArea = (): HTMLElement => page.sheet?.dialog ?? app().main

/** The element whose event is being handled. None while an edit arrives from elsewhere. */
export function actingElement(): Element | undefined {
  const target = window.event?.target
  return target instanceof Element ? target : undefined
}
