/** Types of `synctool.kit`, which `synctool-kit.js` adds. Its look is in `synctool-kit.css`. */
declare namespace synctool.kit {
  // biome-ignore lint/suspicious/noExplicitAny: state.json can be edited by hand, so a part of it may be anything
  type Unchecked = any
  /** An object in a list. */
  type Row = { id: string; [field: string]: Unchecked }
  type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement

  // ---- The page

  /**
   * Shows `view(state)` in `<main>`, and again after each change of the state or the device and each new hour.
   * On a new device `<main>` is hidden until the first sync, for two seconds at most.
   */
  function start<State>(store: Store<State>, view: (state: State) => unknown): void
  /** Draws again. Call it after changing something that is not in the state, such as the open tab. */
  function redraw(): void
  /**
   * `store.update` for a page with the kit. A `message` shows in a toast, with Undo if anything changed.
   * If the edit cannot be saved, says so and throws.
   */
  function edit<State = Unchecked>(change: (state: State) => void, message?: string): void
  /** Shows a message for ten seconds, with a button if there is an `action`. No message hides it. */
  function toast(message?: string, action?: { label: string; run: () => void }): void
  /**
   * Opens a modal sheet in place of any other. `view` is drawn with the page, and closes it by returning undefined.
   * Escape and the browser's Back close it too.
   */
  function sheet<State = Unchecked>(
    title: string | ((state: State) => string),
    view: (state: State) => unknown,
  ): void
  /** Saves what was typed in the sheet (see `saveTyped`) and closes it. If a field complains, it stays: `false`. */
  function closeSheet(): boolean

  // ---- Fields. Write `<input data-value=${note.text}>` where you would write `.value`.

  /** Whether a field holds something typed that is not saved. Save only those, and other devices' edits stay. */
  function touched(field: Element): boolean
  /** Says what is wrong with a field, which keeps its text. */
  function complain(field: Field, message: string): undefined
  /** Commits each `@change` field and submits each `<form data-autosave>` that was typed in. `false` if one complains. */
  function saveTyped(): boolean

  // ---- Reading a state that may have been edited by hand. None of these throws.

  /** A string or a number as text. For all else, and for '', the fallback. */
  function asText(value: unknown, fallback?: string): string
  function asNumber(value: unknown): number | undefined
  function asNumber<Fallback>(value: unknown, fallback: Fallback): number | Fallback
  /** The day that a text begins with. */
  function asDay(value: unknown): string | undefined
  function asDay<Fallback>(value: unknown, fallback: Fallback): string | Fallback
  /** A safe `href`: a web address, given its scheme if it lacks one, or a path such as `../habits/`. */
  function asLink(value: unknown): string | undefined
  function asArray(value: unknown): Unchecked[]
  function asObject(value: unknown): Record<string, Unchecked>
  /** The objects in a list, each with a unique `id`. For views: do not change the result. */
  function records(list: unknown): Row[]
  /** Remembers `compute`'s last result for each first argument. Unchanged parts of the state stay identical. */
  function memo<Compute extends (...args: Unchecked[]) => unknown>(compute: Compute): Compute

  // ---- Changing it, inside an edit. Another device may have deleted a record a moment ago.

  /** The record with an id that `records` gave. */
  function find(list: unknown, id: unknown): Row | undefined
  function remove(list: unknown, id: unknown): void
  /** Moves a record to the place where another is. */
  function move(list: unknown, id: unknown, otherId: unknown): void
  /** `parent[key]`, made a list first if it is none. */
  function listAt(parent: object, key: string): Unchecked[]
  /** `parent[key]`, made an object first if it is none. */
  function objectAt(parent: object, key: string): Record<string, Unchecked>

  // ---- Days. A day is a 'YYYY-MM-DD' text, and a month 'YYYY-MM'. A day with a time counts as that day.
  // For what is no day, such as an empty field's '', these give undefined for a day, NaN for a number and '' to show.

  /** The day on the wall clock. With a `startHour` of 4, it is still yesterday at 3 at night. */
  function today(startHour?: number): string
  function isDay(value: unknown): boolean
  function addDays(day: string, count: number): string
  /** A month for a month, and a day for a day: the 31st becomes the last day of a shorter month. */
  function addMonths(dayOrMonth: string, count: number): string
  function daysBetween(from: string, to: string): number
  /** 0 is Sunday. */
  function weekday(day: string): number
  /** The weekday on which the reader's week starts. */
  const firstWeekday: number
  /** Without a `weekStart` it is the reader's week, which differs between devices. For a figure, keep one in the state. */
  function startOfWeek(day: string, week?: { weekStart?: number }): string
  /** A day or a month in the reader's language. */
  function formatDay(day: string, options?: Intl.DateTimeFormatOptions): string
  /** "Today", "Yesterday", "Tomorrow", or a short date. */
  function nameDay(day: string, now?: string): string

  // ---- Numbers and text

  /** The reader's language tag, fit for `Intl`. */
  const locale: string
  function formatNumber(value: number, options?: Intl.NumberFormatOptions): string
  /** "1 day", "3 days". */
  function plural(count: number, one: string, many?: string): string
  /** The number that typed text means in the reader's locale. */
  function readNumber(typed: string): number | undefined
  /** Every number that typed text can mean, the locale's reading first: '1,234' is 1234 and 1.234. */
  function readings(typed: string): number[]
  /** For comparing: without case, accents and the like, so that "Łódź" and "lodz" are equal. */
  function fold(text: string): string
  /** Whether each word of `query` is in `text`, both folded. */
  function matches(text: string, query: string): boolean
  /** For someone's text inside a sentence of yours: keeps right-to-left text from reordering its neighbours. */
  function isolate(text: string): string

  // ---- Files

  /** The value if it is a reference to a file, as `store.attach` gives. */
  function asFile(value: unknown): FileReference | undefined
  /** An attached picture, or a placeholder: until it is there, or with why it cannot be shown. Size it with CSS on `.image`. */
  function image(reference: unknown, alt?: string): unknown

  interface Picker {
    label: string
    /** The reference that the state holds now, if any. */
    value?: unknown
    /** Gets the reference of a file that is stored, or `undefined` for Remove. Put it in the state. */
    onChange(reference: FileReference | undefined): void
    /** As on an `<input type="file">`. The default is 'image/*', and '' takes any file. */
    accept?: string
    /**
     * A photo is scaled down to this many pixels on its longer side, but to no less than half of that on its shorter.
     * The default is 1600; `Infinity` keeps it as it is.
     */
    maxSide?: number
  }
  /** A field for one file, which is chosen, photographed, pasted or dropped. */
  function picker(picker: Picker): unknown

  // ---- Import and export

  interface Transfer {
    /** A heading, with the buttons that import and export. */
    section(): unknown
    /** A button that imports, for an empty screen. */
    button(label?: string): unknown
  }
  /** Import and export for a template's state. Call it once: it also takes files that are dropped on the page. */
  function transfer(tool: 'habits' | 'budget' | 'reading' | 'workout' | 'dashboard'): Transfer
  /** The same for a table whose fields the page declares. */
  function transfer(table: Pick<DeclaredTable, 'id' | 'name' | 'fields'>): Transfer
  /** The same for the tables of `state.tables`. `shown` gives the id of the one to export. */
  function transfer(tool: 'table', shown: () => string | undefined): Transfer

  // ---- Pieces of views

  /**
   * Outlines on a 24 by 24 grid: plus, minus, check, close, left, right, up, down, edit, trash, search, settings,
   * more, link, photo, camera, download, filter, table and chart. Add your own: `icons.bolt = 'M13 3…'`.
   */
  const icons: Record<string, string>
  function icon(name: string): unknown
  /** A round button. `look` is a class: 'quiet' (the default), 'soft' or 'primary'. */
  function iconButton(
    name: string,
    label: string,
    onClick: (event: MouseEvent) => void,
    look?: string,
  ): unknown

  interface Pager {
    /** The part of a list to show. */
    take<Item>(items: readonly Item[]): Item[]
    /** The buttons that turn the page; nothing if there is one page. */
    controls(items: readonly unknown[]): unknown
    /** Turns to the first page, or to the one with this item. */
    reset(index?: number): void
  }
  /** Pages a long list. Make it once, outside the view. */
  function pager(size?: number): Pager

  interface Point {
    label: string
    /** Bars may have two, named by `series`. */
    value: number | number[]
    /** Replaces a bar's label on the axis. */
    short?: string
    /** Any rising number that places a point of a line. Without, points are evenly spaced. */
    x?: number
  }
  interface Chart {
    label: string
    points: readonly Point[]
    kind?: 'line' | 'bars'
    series?: string[]
    format?: (value: number) => string
    formatAxis?: (value: number) => string
  }
  /** A chart, with the same figures as a list for screen readers. */
  function chart(chart: Chart): unknown
}
