// `npm run bench`: from a fresh clone to the tables. Arguments name sections: npm run bench -- size http
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build, installPackages, run } from '../../scripts/setup.js'

const versionOf = (path) => {
  const file = new URL(`${path}/package.json`, import.meta.url)
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).version : undefined
}

function installPeers() {
  const { packages } = JSON.parse(readFileSync(new URL('package-lock.json', import.meta.url), 'utf8'))
  const isInstalled = ([path, { version, optional }]) => !path || optional || versionOf(path) === version
  if (Object.entries(packages).every(isInstalled)) return
  // Standard output is left to the tables.
  run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    stdio: ['ignore', 2, 2],
  })
}

// Loading extra certificates doubles Node's start-up time. Only npm may need them.
installPackages()
installPeers()
delete process.env.NODE_EXTRA_CA_CERTS
build()
await import('./main.js')
