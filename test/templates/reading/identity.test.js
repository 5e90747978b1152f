import { expect, test } from 'vitest'
import { identityOf, isSame } from '../../../templates/reading/identity.js'

const comparable = (item) => ({ author: '', ...item, identity: identityOf({ title: '', ...item }) })
const link = (address) => comparable({ kind: 'link', link: address })
const book = (title, author = '') => comparable({ kind: 'book', title, author })

test.each([
  [link('https://www.example.com/a/?id=1'), link('http://example.com/a?utm_source=x&id=1#top'), true],
  [link('https://example.com/a?id=1'), link('https://example.com/a?id=2'), false],
  [link('https://example.com/#/one'), link('https://example.com/#/two'), false],
  [book('Germinal', 'Émile Zola'), book('germinal.', 'emile zola'), true],
  [book('Germinal', 'Émile Zola'), book('Germinal'), true],
  [book('Poems', 'Emily Dickinson'), book('Poems', 'John Keats'), false],
  [book(''), book(''), false],
])('pair %# is one item or two', (one, other, same) => {
  expect(isSame(one, other)).toBe(same)
})
