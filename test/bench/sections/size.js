import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { bundle } from '../support/bundle.js'
import { inBench } from '../support/processes.js'
import { below, number, Table } from '../support/report.js'

const LIMIT_BYTES = 27_905

/** What a page must import for a store that persists and syncs. */
const IMPORTS = {
  'Yjs, y-websocket and y-indexeddb; no renderer': {
    yjs: 'Doc, Map as YMap',
    'y-websocket': 'WebsocketProvider',
    'y-indexeddb': 'IndexeddbPersistence',
  },
  "TinyBase's MergeableStore, synchronizer and IndexedDB persister; no renderer": {
    'tinybase/mergeable-store': 'createMergeableStore',
    'tinybase/synchronizers/synchronizer-ws-client': 'createWsSynchronizer',
    'tinybase/persisters/persister-indexed-db': 'createIndexedDbPersister',
  },
  "synctool's draft alone": { '../../src/browser/client/state/draft.ts': 'edit' },
  "Immer's `produce` alone": { immer: 'produce' },
}

/** A bundle of just these names, all kept alive. */
function bundleOf(imports) {
  const lines = Object.entries(imports).map(([from, names]) => `import { ${names} } from '${from}'`)
  const names = Object.values(imports)
    .join(', ')
    .replace(/\w+ as /g, '')
  return bundle(`${lines.join('\n')}\nglobalThis.kept = [${names}]`)
}

export function run() {
  const table = new Table('Size in the page', ['Minified', 'Gzipped'], 1)
  const sizesOf = (code) => [Buffer.byteLength(code), gzipSync(code).length]
  const ours = sizesOf(readFileSync(inBench('../../dist/browser/synctool.js')))
  table.add(
    '`synctool.js`, renderer and badge included',
    ' B',
    ours,
    below(`${number(LIMIT_BYTES)} B`, LIMIT_BYTES),
  )
  for (const [name, imports] of Object.entries(IMPORTS)) table.add(name, ' B', sizesOf(bundleOf(imports)))
  table.print()
}
