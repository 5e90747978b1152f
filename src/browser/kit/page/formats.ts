export type Kind = Parameters<typeof synctool.kit.transfer>[0]

/** What synctool-formats.js defines. */
export interface Formats {
  openImport(tool: Kind, store: synctool.Store<unknown>, file?: File): void
  download(tool: Kind, store: synctool.Store<unknown>, kind: 'csv' | 'bookmarks'): Promise<void>
}
