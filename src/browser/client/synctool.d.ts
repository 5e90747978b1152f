/** Types of the `synctool` global that `synctool.js` defines. */
declare namespace synctool {
  type Status = 'synced' | 'syncing' | 'offline' | 'signed-out' | 'outdated' | 'error'

  interface Options<State> {
    /** What an empty server starts with, and what a missing top-level key reads as. Never an edit. */
    initial?: State
    /** Functions that change the state in place, keyed by the version that each leads to. */
    // biome-ignore lint/suspicious/noExplicitAny: a migration sees shapes that the page no longer declares
    migrations?: Record<number, (state: any) => void>
    /** The tool's address, for a page that is served from somewhere else. */
    server?: string
  }

  /** What stands for a file in the state. */
  interface FileReference {
    /** The file's id. */
    file: string
    name: string
    type: string
    size: number
  }

  interface Store<State> {
    /** Plain, frozen JSON. */
    readonly state: State
    readonly status: Status
    /** How many edits and files the server has not acknowledged yet. */
    readonly pending: number
    /** True on a device that may not write, where `update` and `attach` throw. Known offline after the first sync. */
    readonly readOnly: boolean
    /** This device. Its `name` is the one that history shows: '' until the first sync, and then known offline. */
    readonly device: { readonly name: string }
    /**
     * Makes one atomic edit, stored on this device before it returns.
     * @example store.update((state) => { state.notes.push({ id: synctool.id(), text: 'Buy milk' }) })
     */
    update(edit: (state: State) => void): void
    /**
     * Edits an earlier `state` that a form still shows. The edit merges with what has come since, as an offline
     * device's would. Returns `seen` with the edit made, to give to the next call.
     */
    update(edit: (state: State) => void, seen: State): State
    /** Calls `listener` at once and after each change of state or status. Returns a function that stops it. */
    subscribe(listener: (state: State) => void): () => void
    /** Tries now. Resolves `true` once all is acknowledged and the state is current, `false` if that failed. */
    sync(): Promise<boolean>
    /** Takes back this tab's last edit, as a new edit. Returns `false` when there is none. */
    undo(): boolean
    /**
     * Stores a file of up to 64 MiB on this device, to be sent when it can be.
     * @example const photo = await store.attach(input.files[0]); store.update((state) => { state.photo = photo })
     */
    attach(blob: Blob): Promise<FileReference>
    /** The file, from this device or else the server. Rejects if neither can give it. */
    read(reference: FileReference): Promise<Blob>
  }

  /**
   * Opens the tool's store from this device's storage, never waiting for the network.
   * @example const store = await synctool.open({ initial: { notes: [] } })
   */
  function open<State extends object>(options?: Options<State>): Promise<Store<State>>
  /** A random id for a new record. */
  function id(): string

  /** From lit-html: markup whose values stay text. */
  function html(strings: TemplateStringsArray, ...values: unknown[]): unknown
  /** From lit-html: like `html`, for parts inside an `<svg>`. */
  function svg(strings: TemplateStringsArray, ...values: unknown[]): unknown
  /** From lit-html: shows a view in a container, changing only what differs. */
  function render(view: unknown, container: Element | DocumentFragment): unknown
  /** From lit-html: a list whose rows keep their elements, and so the focus, when it changes. */
  function repeat<Item>(
    items: Iterable<Item>,
    key: (item: Item, index: number) => unknown,
    view: (item: Item, index: number) => unknown,
  ): unknown
  /** From lit-html: compares with the element's current value, not the last one rendered. */
  function live(value: unknown): unknown
  /** From lit-html: renders nothing, or leaves an attribute out. */
  const nothing: unique symbol
}
