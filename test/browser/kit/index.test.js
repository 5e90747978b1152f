import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import * as kit from '#kit'
import { ROOT } from '../../support/cli.js'

test('each member is typed and documented, and each class of the docs has a style', () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8')
  const typed = read('src/browser/kit/kit.d.ts').match(/(?<=^ {2}(function|const) )\w+/gm)
  expect(Object.keys(kit).sort()).toEqual([...new Set(typed)].sort())
  const docs = read('docs/kit.md')
  expect(Object.keys(kit).filter((name) => !new RegExp(`\`${name}[(\`]`).test(docs))).toEqual([])
  const styled = new Set(read('dist/browser/synctool-kit.css').match(/(?<=\.)[a-z-]+/g))
  const classes = docs
    .split('## Classes')[1]
    .split('\n## ')[0]
    .match(/(?<=^\| )`.*?(?= \|)/gm)
    .join()
    .match(/[a-z-]+/g)
  expect(classes.filter((name) => !styled.has(name))).toEqual([])
})
