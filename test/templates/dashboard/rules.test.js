import { describe, expect, test } from 'vitest'
import { addItem, addLinks, setFields, setUnit, setValue } from '../../../templates/dashboard/edits.js'
import { targetDay, trendOf, unitOn } from '../../../templates/dashboard/figures.js'
import { readLinks, symbolOf, tileLines } from '../../../templates/dashboard/links.js'
import { asEngine, engineOf, findLinks, webSearchFor } from '../../../templates/dashboard/search.js'
import { linkName } from '../../../templates/dashboard/state.js'
import { afterOffline } from '../../support/offline-edits.js'

const NOW = '2026-03-14'

describe('links', () => {
  test.each([
    ['attic:5000', 'http://attic:5000/', 'attic:5000'],
    ['[fd00::9]:8080', 'http://[fd00::9]:8080/', '[fd00::9]:8080'],
    ['attic.home.arpa:8080', 'http://attic.home.arpa:8080/', 'attic.home.arpa:8080'],
    ['../habits/', '../habits/', 'habits'],
    ['How to sleep better https://example.com/sleep', 'https://example.com/sleep', 'How to sleep better'],
    ['Node.js docs - nodejs.org', 'https://nodejs.org/', 'Node.js docs'],
    ['Mail: (https://example.com/mail).', 'https://example.com/mail', 'Mail'],
    ['https://example.com/Go_(game)', 'https://example.com/Go_(game)', 'example.com'],
  ])('%s is one link', (text, url, name) => {
    expect(readLinks(text).links.map((link) => [link.url, linkName(link)])).toEqual([[url, name]])
  })

  test('several addresses are several links, and a line without one is named', () => {
    const { links, unread } = readLinks(
      'a.example b.example\r\n\nNews https://c.example\njavascript:alert(1)',
    )
    expect(links.map(linkName)).toEqual(['a.example', 'b.example', 'News'])
    expect(unread).toEqual(['javascript:alert(1)'])
  })

  test.each([
    [{ title: 'Gmail' }, 'G'],
    [{ title: 'GitHub' }, 'GH'],
    [{ title: 'Google Maps' }, 'GM'],
    [{ title: '🇵🇹 Lisbon' }, '🇵🇹'],
    [{ title: 'Family', emoji: ' 👩🏽‍👩‍👧x' }, '👩🏽‍👩‍👧'],
    [{ title: 'Odd', emoji: {} }, 'O'],
  ])('%j shows %s', (link, symbol) => expect(symbolOf(link)).toBe(symbol))
})

describe('search', () => {
  const linksTo = (...titles) => titles.map((title) => ({ title, url: 'https://example.com/' }))
  const state = {
    cards: [
      {
        type: 'links',
        links: [{ title: 'Post', url: 'mail.example.org' }, ...linksTo('Gmail', 'Work mail', 'Łódź trams')],
      },
      { type: 'links', links: [...linksTo('Mailing list', 'Mail'), { title: 'Mail', url: 'javascript:1' }] },
    ],
  }
  const found = (query) => findLinks(state, query).map(linkName)

  test('puts the best match first, across cards', () => {
    expect(found('MAIL ')).toEqual(['Mail', 'Mailing list', 'Work mail', 'Gmail', 'Post'])
  })

  test('needs each word, whatever its accents', () => {
    expect([found('tram lodz'), found('tram paris'), found('https')]).toEqual([['Łódź trams'], [], []])
  })

  test('sends the words as they are to the chosen engine, which must be a web address', () => {
    const own = { settings: { searchEngine: asEngine('attic:8888/search?q=%s') } }
    expect(webSearchFor(own, ' $& c++ #1 ')).toBe('http://attic:8888/search?q=%24%26%20c%2B%2B%20%231')
    for (const searchEngine of ['javascript:%s', 'https://example.com/', 4])
      expect(engineOf({ settings: { searchEngine } }).name).toBe('DuckDuckGo')
  })
})

test.each([
  [{ day: '2000-02-29', yearly: true }, '2027-02-28'],
  [{ day: '2000-03-14', yearly: true }, NOW],
  [{ day: '2030-01-01', yearly: true }, '2030-01-01'],
  [{ day: '2000-01-01' }, '2000-01-01'],
  [{ day: '2026-02-30' }, undefined],
])('the countdown %j is about %s', (card, day) => expect(targetDay(card, NOW)).toBe(day))

test('a new unit leaves earlier values in theirs, and no trend mixes two', () => {
  const card = { unit: 'kg', values: { '2026-03-01': 73, '2026-03-02': 72 } }
  for (const unit of ['lbs', 'lb']) setUnit(card, unit, NOW)
  for (const day of [NOW, '2026-03-15']) setValue(card, day, 158)
  expect([unitOn(card, '2026-03-02'), unitOn(card, NOW)]).toEqual(['kg', 'lb'])
  expect(trendOf(card).map(({ value }) => value)).toEqual([158, 158])
})

test('a first unit names all values', () => {
  const card = { values: { '2026-03-01': 73 } }
  setUnit(card, 'kg', NOW)
  expect(unitOn(card, '2026-03-01')).toBe('kg')
})

describe('two offline devices', () => {
  function merged(card, ...changes) {
    const devices = changes.map((change) => (state) => change(state.cards[0]))
    const { state, conflicts } = afterOffline({ cards: [{ id: 'a', ...card }] }, ...devices)
    return [state.cards[0], conflicts.length]
  }

  test('that log one day leave one value, and a conflict', () => {
    const [card, conflicts] = merged(
      {},
      (card) => setValue(card, NOW, 8000),
      (card) => setValue(card, NOW, 8200),
    )
    expect([card.values, conflicts]).toEqual([{ [NOW]: 8200 }, 1])
  })

  test('keep an emoji, a new name and pasted links', () => {
    const [card, conflicts] = merged(
      { links: [{ id: 'l', url: 'a.example' }] },
      (card) => setFields(card.links[0], { emoji: '📬' }),
      (card) => setFields(card.links[0], { title: 'Mail' }),
      (card) => addLinks(card, readLinks('b.example\nc.example').links),
    )
    expect([card.links.map(symbolOf), linkName(card.links[0]), conflicts]).toEqual([
      ['📬', 'b', 'c'],
      'Mail',
      0,
    ])
  })

  test('that add a ticked item again open it once', () => {
    const again = (card) => addItem(card, 'milk')
    const [card, conflicts] = merged({ items: [{ id: 'i', text: 'Milk', done: true }] }, again, again)
    expect([card.items, conflicts]).toEqual([[{ id: 'i', text: 'Milk' }], 0])
  })

  test('keep the unit of a past value that one logs while the other changes the unit', () => {
    const [card, conflicts] = merged(
      { unit: 'kg', values: { '2026-03-01': 73 } },
      (card) => setUnit(card, 'lb', NOW),
      (card) => setValue(card, '2026-03-10', 72),
    )
    expect([unitOn(card, '2026-03-10'), card.unit, conflicts]).toEqual(['kg', 'lb', 0])
  })
})

test('tiles of one address show the port or the path in which they differ', () => {
  const urls = [
    '192.168.1.9:8080',
    '192.168.1.9:9000/web',
    'example.com/mail',
    'example.com/news/',
    'example.org/a',
  ]
  const links = [...urls.map((url) => ({ url })), { url: '192.168.1.9:81', title: 'Router' }]
  expect(links.map((link) => tileLines(link, links))).toEqual([
    ['192.168.1.9', ':8080'],
    ['192.168.1.9', ':9000'],
    ['example.com', '/mail'],
    ['example.com', '/news'],
    ['example.org', ''],
    ['Router', ''],
  ])
})
