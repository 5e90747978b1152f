import { describe, expect, test } from 'vitest'
import { importInto, leftOutOf, lines, withoutIds } from '../../support/imports.js'
import { zip } from './zip.js'

describe('reading', () => {
  const read = (file, options) => importInto('reading', file, options)
  const itemsOf = (file) => withoutIds(read(file).state.items)

  test('bookmarks: only web addresses, each once, with tags and descriptions', () => {
    const plan = read(
      lines(
        '<!DOCTYPE NETSCAPE-Bookmark-file-1><H1>Bookmarks</H1><DL><p>',
        '<DT><H3>Folder</H3><DD>About the folder<DL><p>',
        '<DT><A HREF="https://a.example/?x=1&amp;y=2" ADD_DATE="1773489600" TAGS="One,#two">Caf&eacute; &lt;b&gt;</A>',
        '<DD>See <a href="https://inner.example/">this</a>',
        '<DT><A HREF="javascript:alert(1)">Bookmarklet</A>',
        '<DT><A HREF="http://www.a.example?y=2&x=1&utm_source=z" TAGS="three">Again</A>',
        '</DL><DT><A HREF="https://b.example/" TAGS="linkding:archived">https://b.example/</A></DL>',
      ),
    )
    expect(withoutIds(plan.state.items)).toEqual([
      {
        kind: 'link',
        url: 'https://a.example/?x=1&y=2',
        title: 'Café <b>',
        status: 'to-read',
        tags: ['one', 'two', 'three'],
        notes: 'See this',
        added: '2026-03-14',
      },
      { kind: 'link', url: 'https://b.example/', status: 'done', tags: [] },
    ])
    expect(leftOutOf(plan)).toEqual([
      '5: "javascript:alert(1)" is not an http or https address.',
      '6: It is the same link as line 3, which gets its tags.',
    ])
  })

  const POCKET = lines('title,url,time_added,tags,status', 'A,https://a.example/,1773489600,x|y,archive')
  test.each([
    ["Pocket's CSV", POCKET],
    ["Pocket's ZIP", zip({ 'part_000000.csv': POCKET, 'annotations/part_000000.json': '[]' })],
    [
      "Pocket's HTML",
      '<title>Pocket Export</title><h1>Unread</h1><ul></ul><h1>Read Archive</h1><ul><li><a href="https://a.example/" time_added="1773489600" tags="x,y">A</a></li></ul>',
    ],
    [
      'Instapaper',
      lines(
        'URL,Title,Selection,Folder,Timestamp,Tags',
        'https://a.example/,A,,Archive,1773489600,"[""x"", ""y""]"',
      ),
    ],
  ])('%s', (_, file) => {
    expect(itemsOf(file)).toEqual([
      {
        kind: 'link',
        url: 'https://a.example/',
        title: 'A',
        status: 'done',
        tags: ['x', 'y'],
        added: '2026-03-14',
      },
    ])
  })

  test('Goodreads: the exclusive shelf decides, and namesakes stay apart', () => {
    const file = lines(
      'Title,Author,My Rating,Number of Pages,Date Read,Date Added,Bookshelves,Exclusive Shelf,My Review',
      'Poems,One,4,120,2026/03/14,2026/01/02,"verse, read",read,Good.<br/>Short &amp; sweet.',
      'Poems,Two,0,,2025/01/01,someday,,paused,',
    )
    expect(itemsOf(file)).toEqual([
      {
        kind: 'book',
        title: 'Poems',
        author: 'One',
        status: 'done',
        tags: ['verse'],
        notes: 'Good.\nShort & sweet.',
        rating: 4,
        pages: 120,
        added: '2026-01-02',
        finished: '2026-03-14',
      },
      { kind: 'book', title: 'Poems', author: 'Two', status: 'to-read', tags: ['paused'] },
    ])
    expect(read(file).notices).toEqual([
      'Line 3: Date Added is "someday", which is not a date. Such rows are imported without it.',
    ])
  })

  test('StoryGraph: earlier readings are kept, and a book given up is not done', () => {
    const file = lines(
      'Title,Authors,Read Status,Last Date Read,Dates Read,Star Rating',
      'Twice,One,read,2026/03/14,"2025/01/01-2025/01/09, 2026/03/01-2026/03/14",3.75',
      'Never,Two,did-not-finish,,,',
    )
    expect(itemsOf(file)).toMatchObject([
      { status: 'done', finished: '2026-03-14', readBefore: ['2025-01-09'], rating: 4 },
      { status: 'to-read', tags: ['did-not-finish'] },
    ])
  })

  test('a link that was saved by hand is there already', () => {
    const items = [{ id: 'a', url: 'www.a.example', status: 'reading' }]
    expect(read(POCKET, { state: { items } })).toMatchObject({
      state: { items },
      tallies: [{ added: 0, present: 1 }],
    })
  })
})
