import { join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { findToolSet } from '../../../src/node/tools/find-tools.ts'
import { tempFolder } from '../../support/cli.js'

const page = (id) => `<meta name="synctool-id" content="${id}">`
const household = () =>
  tempFolder({
    'habits/index.html': page('habits-1'),
    'habits/data/history/x': '',
    'habits/pages/about/index.html': page('habits-1'),
    'habits/pages/about/img/x': '',
    'habits/old/budget/index.html': page('budget-1'),
    'habits/old/budget/data/x': '',
    'site/index.html': 'Any page.',
    'site/img/x': '',
  })

test.each([
  ['habits/data', 'habits'],
  ['habits/data/history', 'habits'],
  ['habits/pages', 'habits'],
  ['habits/pages/about', 'habits'],
  ['habits/pages/about/img', 'habits'],
  ['habits/old', 'habits/old/budget'],
  ['habits/old/budget', 'habits/old/budget'],
  ['habits/old/budget/data', 'habits/old/budget'],
])('a command in %s finds %s', (dir, found) => {
  const parent = household()
  expect(findToolSet(join(parent, dir)).tools.map(({ folder }) => relative(parent, folder))).toEqual([found])
})

test('a page that is no tool is not found from below', () => {
  expect(() => findToolSet(join(household(), 'site/img'))).toThrow('No tool')
})
