import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { ROOT } from '../../support/cli.js'

const client = readFileSync(join(ROOT, 'dist/browser/synctool.js'), 'utf8')

test('synctool.js, with its renderer and its badge, is under 22,000 bytes gzipped', () => {
  expect(client).toContain('lit-html')
  expect(client).toContain('synctool-badge')
  expect(gzipSync(client).length).toBeLessThan(22_000)
})

test('synctool.js keeps the licence notice of each lit-html file that the client imports', () => {
  const source = readFileSync(join(ROOT, 'src/browser/client/index.ts'), 'utf8')
  const imported = [...source.matchAll(/from '(lit-html[^']*)'/g)].map(([, name]) => name)
  expect(imported).toContain('lit-html')
  for (const name of imported) {
    const file = name === 'lit-html' ? 'lit-html/lit-html.js' : name
    const [, year, holder] = /Copyright (\d+) (.+)/.exec(
      readFileSync(join(ROOT, 'node_modules', file), 'utf8'),
    )
    const [notice] = client.split('\n')
    for (const part of ['lit-html', year, holder, 'BSD-3-Clause']) expect(notice, file).toContain(part)
  }
})
