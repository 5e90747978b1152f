import { randomUUID } from 'node:crypto'
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, transform } from 'esbuild'

const root = fileURLToPath(new URL('..', import.meta.url))
const shared = { absWorkingDir: root, bundle: true, write: false, logLevel: 'warning' }
const { version, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

/** Development dependencies that are bundled, and their licence files: finding and loading them would be a fifth of the time that `new` takes. */
const NEEDED_BY_NEW = { commander: 'LICENSE', kleur: 'license' }
const licenceNotice = ([name, file]) =>
  `/*! ${name}\n${readFileSync(join(root, 'node_modules', name, file), 'utf8')}*/`

const cssAsText = {
  name: 'css-as-text',
  setup: (plugin) =>
    plugin.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { code } = await transform(readFileSync(path), { loader: 'css', minify: true })
      return { contents: code, loader: 'text' }
    }),
}

const [cli, browser] = await Promise.all([
  // CommonJS, because starting Node's loader for ES modules takes longer than all that `new` does.
  // So a package that is an ES module only must come by `import()`.
  build({
    ...shared,
    entryPoints: ['src/cli/main.ts', 'src/cli/commands.ts'],
    outdir: 'dist/cli',
    outExtension: { '.js': '.cjs' },
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    external: Object.keys(dependencies),
    footer: { js: Object.entries(NEEDED_BY_NEW).map(licenceNotice).join('\n') },
    define: { SYNCTOOL_VERSION: JSON.stringify(version), 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict'\nconst moduleUrl = require('node:url').pathToFileURL(__filename);" },
  }),
  build({
    ...shared,
    entryPoints: {
      synctool: 'src/client/index.ts',
      worker: 'src/client/worker/service-worker.ts',
      owner: 'src/pages/owner/owner-page.ts',
      pair: 'src/pages/pairing-page.ts',
      https: 'src/pages/https/https-page.ts',
      'synctool-connection': 'src/client/connection/index.ts',
    },
    outdir: 'dist/browser',
    format: 'iife',
    target: ['chrome110', 'safari16', 'firefox115'],
    minify: true,
    legalComments: 'eof',
    plugins: [cssAsText],
  }),
])

const outputs = new Map(
  [...cli.outputFiles, ...browser.outputFiles].map((file) => [file.path, file.contents]),
)
outputs.set(resolve(root, 'dist/browser/synctool.d.ts'), readFileSync(join(root, 'src/client/synctool.d.ts')))
outputs.set(resolve(root, 'dist/browser/pages.css'), readFileSync(join(root, 'src/pages/pages.css')))
// Lets a template run where it lies, by a double-click.
outputs.set(resolve(root, 'templates/synctool.js'), outputs.get(resolve(root, 'dist/browser/synctool.js')))

// Files are swapped in whole, so a server running from this checkout never reads half of one.
for (const [path, contents] of outputs) {
  mkdirSync(dirname(path), { recursive: true })
  const temporary = `${path}.${randomUUID()}`
  writeFileSync(temporary, contents)
  renameSync(temporary, path)
}
