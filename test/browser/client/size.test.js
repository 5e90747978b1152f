import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { ROOT } from '../../support/cli.js'

/** Yjs with its WebSocket and IndexedDB providers, as `npm run bench -- size` measures it. */
const YJS_STACK_BYTES = 27_905

const client = readFileSync(join(ROOT, 'dist/browser/synctool.js'), 'utf8')

test('synctool.js, with its renderer and its badge, is no larger gzipped than the Yjs stack', () => {
  expect(client).toContain('synctool-badge')
  expect(gzipSync(client).length).toBeLessThanOrEqual(YJS_STACK_BYTES)
})

test("synctool.js keeps lit-html's licence notice", () => {
  expect(client).toMatch(/@license\s+\* Copyright \d+ Google LLC\s+\* SPDX-License-Identifier: BSD-3-Clause/)
})
