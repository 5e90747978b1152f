import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, transform } from 'esbuild'
import { assembleTemplate } from './assemble-template.js'
import { buildFormats } from './build-formats.js'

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

const BROWSERS = ['chrome110', 'safari16', 'firefox115']

const script = {
  ...shared,
  outdir: 'dist/browser',
  format: 'iife',
  target: BROWSERS,
  minify: true,
  legalComments: 'inline',
  plugins: [cssAsText],
}

const builds = await Promise.all([
  // CommonJS, because starting Node's loader for ES modules takes longer than all that `new` does.
  // So a package that is an ES module only must come by `import()`.
  build({
    ...shared,
    entryPoints: {
      main: 'src/node/cli/main.ts',
      serve: 'src/node/cli/commands/serve.ts',
      commands: 'src/node/cli/load-command.ts',
    },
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
    ...script,
    entryPoints: {
      synctool: 'src/browser/client/index.ts',
      'synctool-kit': 'src/browser/kit/global.ts',
      'synctool-table': 'src/browser/table/index.ts',
      'synctool-storage': 'src/browser/stand-in/index.ts',
      worker: 'src/browser/service-worker/index.ts',
      'synctool-companion': 'src/browser/served-page/index.ts',
      launcher: 'src/browser/pages/launcher/launcher-page.ts',
      owner: 'src/browser/pages/owner/owner-page.ts',
      pair: 'src/browser/pages/pairing-page.ts',
      https: 'src/browser/pages/https/https-page.ts',
      'synctool-connection': 'src/browser/https-notice/index.ts',
    },
  }),
  buildFormats(script),
  // Not minified: authors look up its classes.
  build({
    ...shared,
    entryPoints: ['src/browser/kit/style/kit.css'],
    outfile: 'dist/browser/synctool-kit.css',
    target: BROWSERS,
  }),
])

const outputs = new Map(
  builds.flatMap(({ outputFiles }) => outputFiles).map((file) => [file.path, file.contents]),
)
const read = (path) => readFileSync(join(root, path), 'utf8')
const types = ['src/browser/client/synctool.d.ts', 'src/browser/kit/kit.d.ts', 'src/browser/table/table.d.ts']
  .map(read)
  .join('\n')
const texts = {
  'browser/synctool.d.ts': types.replace(/^ *\/\/ biome-ignore.*\n/gm, ''),
  'browser/pages.css': read('src/browser/pages/pages.css'),
  'browser/launcher.css': read('src/browser/pages/launcher/launcher.css'),
  'templates/install.sh': read('templates/install.sh'),
  'templates/README.md': read('templates/tool-readme.md'),
}
for (const name of readdirSync(join(root, 'templates'))) {
  const folder = join(root, 'templates', name)
  if (existsSync(join(folder, 'index.html'))) texts[`templates/${name}.html`] = assembleTemplate(folder)
}
for (const [path, text] of Object.entries(texts)) outputs.set(join(root, 'dist', path), text)

// Files are swapped in whole, so a server running from this checkout never reads half of one.
for (const [path, contents] of outputs) {
  mkdirSync(dirname(path), { recursive: true })
  const temporary = `${path}.${randomUUID()}`
  writeFileSync(temporary, contents)
  renameSync(temporary, path)
}
