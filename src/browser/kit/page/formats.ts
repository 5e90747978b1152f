import type { Exportable, TableChoice } from '../../../shared/formats/export.ts'

/** What a file goes into, or comes of. */
export interface Subject {
  tool: Exportable | 'table'
  table?: TableChoice
}

/** What synctool-formats.js defines. */
export interface Formats {
  openImport(subject: Subject, store: synctool.Store<unknown>, file?: File): void
  download(subject: Subject, store: synctool.Store<unknown>, kind: 'csv' | 'bookmarks'): Promise<void>
}
