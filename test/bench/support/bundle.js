import { buildSync } from 'esbuild'
import { inBench } from './processes.js'

/** Bundles source text with the settings of our own client's build. */
export const bundle = (contents) =>
  buildSync({
    stdin: { contents, resolveDir: inBench('.') },
    bundle: true,
    write: false,
    minify: true,
    format: 'iife',
    legalComments: 'eof',
    target: ['chrome110', 'safari16', 'firefox115'],
  }).outputFiles[0].text
