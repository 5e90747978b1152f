import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../support/cli.js'

// esbuild turns such a literal into `new RegExp`, which only moves the error to when it runs.
test.each(['browser', 'templates'])('dist/%s has no lookbehind, which Safari lacks before 16.4', (name) => {
  const folder = join(ROOT, 'dist', name)
  const found = readdirSync(folder).flatMap((file) =>
    (readFileSync(join(folder, file), 'utf8').match(/\(\?<[=!].{0,40}/g) ?? []).map(
      (text) => `${file}: ${text}`,
    ),
  )
  expect(found).toEqual([])
})
