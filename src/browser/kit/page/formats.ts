import type { Exportable, TableChoice } from '../../../shared/formats/export.ts'

/** What a file goes into, or comes of. */
export interface Subject {
  tool: Exportable | 'table'
  table?: TableChoice
}

/** Makes one Undo take back so many of the last edits. `shows` says whether a state has the last of them. */
export type UndoTogether = (edits: number, shows: (state: unknown) => boolean) => void

/** What synctool-formats.js defines. */
export interface Formats {
  openImport(subject: Subject, store: synctool.Store<unknown>, undoTogether: UndoTogether, file?: File): void
  download(subject: Subject, store: synctool.Store<unknown>, kind: 'csv' | 'bookmarks'): Promise<void>
}
