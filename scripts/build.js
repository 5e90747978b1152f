import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build, transform } from 'esbuild'
import { minify } from 'terser'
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

/** Members that are shortened in synctool.js. None may be one that is stored, sent, public, the browser's or seen by another script. */
const CLIENT_INTERNALS = [
  'serverState|outbox|stray|rebuild|stateIn|keepShape|loadFailed|saveFailed|onEdit|withDefaults|touchedIn|carry',
  'unsaved|owns|edits|receive|edited|soon|failure|isCurrent|isLive|isOwnOrigin|storageFails|pageFails',
  'bytesOf|markSent|unsent|keyOrder|sides|isLines|rank|keepCurrent|mayRepeat|isReplay|sharedCopies|losses',
  'entersOddList|insideRecords|requireWritable|adopt|advance|reconnect|effects|agreed|without|kind|operation',
  'place|finish|list|depth|side|change|queue|sent|flush|take|drop|notes|keep|save|load|pair|request',
  'news|changed|reset|bytes|retry|rows|row|by|start|end|sourceOf|write|ctor',
]

const LIT_NOTICE = '/*! lit-html: Copyright 2017, 2020 Google LLC, BSD-3-Clause */'

const script = {
  ...shared,
  outdir: 'dist/browser',
  format: 'iife',
  target: BROWSERS,
  minify: true,
  legalComments: 'eof',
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
// A second pass makes the client a twentieth smaller. The other scripts have no limit to keep.
const client = resolve(root, 'dist/browser/synctool.js')
const { code } = await minify(Buffer.from(outputs.get(client)).toString(), {
  ecma: 2022,
  compress: {
    passes: 4,
    hoist_funs: true,
    lhs_constants: false,
    pure_getters: true,
    sequences: false,
    unsafe: true,
    unsafe_arrows: true,
    unsafe_methods: true,
  },
  mangle: { properties: { builtins: true, regex: new RegExp(`^(${CLIENT_INTERNALS.join('|')})$`) } },
  format: { comments: false },
})
// The only line breaks that are left indent the badge's markup.
outputs.set(client, `${LIT_NOTICE}\n${code.replace(/\n +(?=[<$])/g, '')}`)
const types = ['src/browser/client/synctool.d.ts', 'src/browser/kit/kit.d.ts'].map((path) =>
  readFileSync(join(root, path), 'utf8'),
)
outputs.set(
  resolve(root, 'dist/browser/synctool.d.ts'),
  types.join('\n').replace(/^ *\/\/ biome-ignore.*\n/gm, ''),
)
outputs.set(resolve(root, 'dist/browser/pages.css'), readFileSync(join(root, 'src/browser/pages/pages.css')))
outputs.set(resolve(root, 'dist/templates/README.md'), readFileSync(join(root, 'templates/tool-readme.md')))
for (const name of readdirSync(join(root, 'templates'))) {
  const folder = join(root, 'templates', name)
  if (existsSync(join(folder, 'index.html')))
    outputs.set(resolve(root, `dist/templates/${name}.html`), assembleTemplate(folder))
}
outputs.set(
  resolve(root, 'dist/browser/launcher.css'),
  readFileSync(join(root, 'src/browser/pages/launcher/launcher.css')),
)

// Files are swapped in whole, so a server running from this checkout never reads half of one.
for (const [path, contents] of outputs) {
  mkdirSync(dirname(path), { recursive: true })
  const temporary = `${path}.${randomUUID()}`
  writeFileSync(temporary, contents)
  renameSync(temporary, path)
}
