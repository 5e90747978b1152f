import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../support/cli.js'

test.each([
  ['habits', '.summary'],
  ['budget', '.summary'],
  ['dashboard', '.card.countdown'],
  ['workout', '.rest::after'],
])('in %s, %s has the accent colour', (template, selector) => {
  const page = readFileSync(join(ROOT, `dist/templates/${template}.html`), 'utf8')
  const [rule] = page.slice(page.indexOf(`${selector} {`)).split('}')
  expect(rule).toMatch(/background: .*var\(--accent/)
})
