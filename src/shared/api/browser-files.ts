export const KIT = 'synctool-kit.js'
export const TABLE_KIT = 'synctool-table.js'
export const STAND_IN = 'synctool-storage.js'
/** The name of the meta tag that lists the keys which the stand-in keeps on the device, and its word for all of them. */
export const LOCAL_KEYS_TAG = 'synctool-local'
export const ALL_KEYS = '*'

/**
 * The package's own files that a page finds beside it, each built to `dist/browser/<name>`. The server sends
 * its own copy whatever the tool's folder holds, and a device keeps them from its first visit, so one that
 * is loaded on demand is there offline too. Browser code imports this, so it imports nothing.
 */
export const BROWSER_FILES: readonly string[] = [
  // The client.
  'synctool.js',
  // Installing, reloading and showing errors. The client loads it.
  'synctool-companion.js',
  // What the badge says of plain HTTP and of certificates.
  'synctool-connection.js',
  // The stand-in for localStorage.
  STAND_IN,
  // The kit.
  KIT,
  'synctool-kit.css',
  // Lists and forms for tables.
  TABLE_KIT,
  // Import and export.
  'synctool-formats.js',
]

/** Those that only a page's own tag loads. A device keeps one only if the page names it. */
export const OPTIONAL_FILES: readonly string[] = [STAND_IN, TABLE_KIT]
