/**
 * The package's own files that a page finds beside it, each built to `dist/browser/<name>`. The server sends
 * its own copy whatever the tool's folder holds, and a device keeps them all from its first visit, so one that
 * is loaded on demand is there offline too. Browser code imports this, so it imports nothing.
 */
export const BROWSER_FILES: readonly string[] = [
  // The client.
  'synctool.js',
  // Installing, reloading and showing errors. The client loads it.
  'synctool-companion.js',
  // What the badge says of plain HTTP and of certificates.
  'synctool-connection.js',
  // The kit.
  'synctool-kit.js',
  'synctool-kit.css',
  // Import and export.
  'synctool-formats.js',
]
