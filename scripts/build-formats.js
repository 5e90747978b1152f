import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'

const LIBRARIES = ['papaparse', 'fflate', 'htmlparser2', 'entities']

/** Of htmlparser2 only the tokenizer is used. Its index would bring 80 kB of DOM, which esbuild cannot shake off. */
const withoutDom = {
  name: 'without-dom',
  setup: (plugin) =>
    plugin.onLoad({ filter: /htmlparser2.dist.esm.index\.js$/ }, () => ({
      contents: "export { default as Tokenizer } from './Tokenizer.js'",
    })),
}

/** Builds synctool-formats.js, which carries its worker as text. `options` are those of the other browser files. */
export async function buildFormats(options) {
  const worker = await build({
    ...options,
    entryPoints: ['src/browser/import-sheet/worker.ts'],
    legalComments: 'none',
    plugins: [withoutDom],
  })
  const licence = (name) => readFileSync(join(options.absWorkingDir, 'node_modules', name, 'LICENSE'), 'utf8')
  return build({
    ...options,
    entryPoints: { 'synctool-formats': 'src/browser/import-sheet/index.ts' },
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
    footer: { js: LIBRARIES.map((name) => `/*! ${name}\n${licence(name)}*/`).join('\n') },
  })
}
