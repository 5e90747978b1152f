import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { importInto, leftOutOf, lines, questionsOf, withoutIds } from '../../support/imports.js'

const zip = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])))

describe('habits', () => {
  const read = (file, options) => importInto('habits', file, options)
  const loop = (...runs) =>
    zip({
      'Habits.csv': lines(
        'Position,Name,Type,Question,Description,FrequencyNumerator,FrequencyDenominator,Color,Unit,Target Type,Target Value,Archived?',
        '001,"Läufe, früh",YES_NO,Ran?,,3,7,#388E3C,,,,false',
        '002,Coffee,NUMERICAL,,,1,1,#FF8F00,cups,AT_MOST,2.5,true',
      ),
      '001 Lufe frh/Checkmarks.csv': lines(
        'Date,Value,Notes',
        '2026-03-04,SKIP,"Ill, in bed"',
        '2026-03-03,YES_AUTO,',
        '2026-03-02,YES_MANUAL,',
        '2026-03-01,NO,',
        ...runs,
      ),
      '001 Lufe frh/Scores.csv': '2026-03-04,0.5000',
      '002 Coffee/Checkmarks.csv': lines(
        'Date,Value,Notes',
        '2026-03-03,UNKNOWN,',
        '2026-03-02,NO,',
        '2026-03-01,1500,',
      ),
    })

  test("Loop's ZIP brings schedules, amounts, skips, notes and the archive", () => {
    const plan = read(loop('2026-02-28,MAYBE,'))
    expect(withoutIds(plan.state.habits)).toEqual([
      {
        name: 'Läufe, früh',
        description: 'Ran?',
        color: 'green',
        created: '2026-03-02',
        schedule: 'weekly',
        timesAWeek: 3,
        days: { '2026-03-02': true },
        skipped: { '2026-03-04': true },
        notes: { '2026-03-04': 'Ill, in bed' },
      },
      {
        name: 'Coffee',
        color: 'orange',
        created: '2026-03-01',
        archived: true,
        schedule: 'daily',
        measured: true,
        goal: 2.5,
        atMost: true,
        unit: 'cups',
        days: { '2026-03-01': { total: 1.5 }, '2026-03-02': { total: 0 } },
      },
    ])
    expect(plan.leftOut).toEqual([
      { file: '001 Lufe frh/Checkmarks.csv', line: 6, reason: `"MAYBE" is not one of Loop's values.` },
    ])
  })

  test('an older ZIP has codes, no types and no headers, and may lie in a folder', () => {
    const file = zip({
      'Loop/Habits.csv': lines(
        'Position,Name,Description,NumRepetitions,Interval,Color',
        '001,Bins,,1,14,',
        '002,Pages,,1,1,',
        '003,Call,,2,30,',
      ),
      'Loop/001 Bins/Checkmarks.csv': lines('2026-03-02,1', '2026-03-01,2'),
      'Loop/002 Pages/Checkmarks.csv': lines('2026-03-02,0', '2026-03-01,20000'),
      'Loop/003 Call/Checkmarks.csv': '',
    })
    const [bins, pages, call] = read(file).state.habits
    expect([bins.everyDays, call.timesAMonth, pages.measured]).toEqual([14, 2, true])
    expect([bins.days, pages.days, call.days]).toEqual([
      { '2026-03-01': true },
      { '2026-03-01': { total: 20 } },
      {},
    ])
  })

  test.each([
    ['codes', '2026-03-01,2,3000,'],
    ['words', '2026-03-01,YES_MANUAL,3000,'],
    [
      'the cells of 2.0',
      '2026-03-01,Entry(timestamp=2026-03-01, value=2),Entry(timestamp=2026-03-01, value=3000),',
    ],
  ])('Checkmarks.csv alone, with %s and a comma in a name', (_, row) => {
    const { habits } = read(lines('Date,Eat, slowly,Km,', row)).state
    expect(habits.map(({ name, days }) => [name, days])).toEqual([
      ['Eat, slowly', { '2026-03-01': true }],
      ['Km', { '2026-03-01': { total: 3 } }],
    ])
  })

  test('a later export adds its new days, and leaves a new name, an untick and a deletion alone', () => {
    const { state } = read(loop())
    state.habits = [{ ...state.habits[0], name: 'Run', days: {} }]
    const later = read(loop('2026-03-05,YES_MANUAL,'), { state }).state
    expect(later.habits).toEqual([{ ...state.habits[0], days: { '2026-03-05': true } }])
  })

  test('a habit of the same name gains the days, and keeps its own', () => {
    const habits = [{ id: 'c', name: 'coffee', goal: 4, days: { '2026-03-01': { k: 1 } } }]
    expect(read(loop(), { state: { habits } }).state.habits[0]).toEqual({
      ...habits[0],
      days: { '2026-03-01': { k: 1 }, '2026-03-02': { total: 0 } },
    })
  })
})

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

describe('workout', () => {
  const read = (file, options) => importInto('workout', file, options)
  const STRONG =
    'Date,Workout Name,Duration,Exercise Name,Set Order,Weight,Reps,Distance,Seconds,Notes,Workout Notes,RPE'
  const setsOf = ({ state }) =>
    withoutIds(state.workouts.flatMap((workout) => workout.exercises.flatMap((entry) => entry.sets)))

  test.each([
    ['English', STRONG, 'Rest Timer', 'Note'],
    [
      'German',
      'Datum,Workout-Name,Dauer,Name der Übung,Reihenfolge festlegen,Gewicht,Wiederh.,Entfernung,Sekunden,Notizen,Workout-Notizen,RPE',
      'Ruhezeit',
      'Notiz',
    ],
  ])('Strong in %s: timers and notes are no sets, and a start is a workout', (_, header, timer, note) => {
    const file = lines(
      header,
      '2026-03-14 18:00:10,Legs,1h,Squat,W,40.0,10,0,0,,Tired,',
      `2026-03-14 18:00:10,Legs,1h,Squat,${timer},0,0,0,90,,,`,
      '2026-03-14 18:00:10,Legs,1h,Dip (Assisted),1,20,8,0,0,,,',
      '2026-03-14 18:00:10,Legs,1h,Squat,1,82.5,5,0,0,,,8.5',
      `2026-03-14 18:00:10,Legs,1h,Squat,${note},0,0,0,0,Belt,,`,
      '2026-03-14 07:00:00,Run,30m,Running,1,0,0,5.2,1800,,,',
    )
    expect(questionsOf(read(file))).toEqual(['unit'])
    expect(withoutIds(read(file, { unit: 'kg' }).state.workouts)).toEqual([
      {
        day: '2026-03-14',
        name: 'Run',
        exercises: [{ id: 'running', sets: [{ seconds: 1800, distance: 5.2, distanceUnit: 'km' }] }],
      },
      {
        day: '2026-03-14',
        name: 'Legs',
        notes: 'Tired',
        exercises: [
          {
            id: 'squat',
            notes: 'Belt',
            sets: [
              { weight: 40, unit: 'kg', reps: 10, warmup: true },
              { weight: 82.5, unit: 'kg', reps: 5, rpe: 8.5 },
            ],
          },
          { id: 'dip (assisted)', sets: [{ weight: -20, unit: 'kg', reps: 8 }] },
        ],
      },
    ])
  })

  test('the unit is not asked where nothing has a weight', () => {
    expect(setsOf(read(lines(STRONG, '2026-03-14 18:00:00,Home,5m,Push up,1,0,20,0,0,,,')))).toEqual([
      { reps: 20 },
    ])
  })

  test.each([
    [
      'Strong with a unit column',
      'Date;Workout Name;Exercise Name;Set Order;Weight;Weight Unit;Reps',
      '2026-03-14 18:00:00;A;Row;1;135,5;lbs;8',
    ],
    [
      'Strong with the unit in its header',
      'Workout #;Date;Exercise Name;Set Order;Weight (lb);Reps',
      '1;14.03.2026 18:00;Row;1;135.5;8',
    ],
    [
      'Hevy',
      'title,start_time,exercise_title,set_type,weight_lbs,reps',
      'A,"14 Mar 2026, 18:00",Row,normal,135.5,8',
    ],
    [
      'Hevy in French',
      'title,start_time,exercise_title,set_type,weight_lbs,reps',
      'A,"14 mars 2026, 18:00",Row,dropset,135.5,8',
    ],
    [
      'FitNotes',
      'Date,Exercise,Category,Weight (lbs),Reps,Distance,Distance Unit,Time',
      '2026-03-14,Row,Back,135.5,8,,,',
    ],
    [
      'FitNotes on iOS',
      'Date,Exercise,Category,Weight (kg),Weight (lbs),Reps,Notes,Kind',
      '2026-03-14,Row,Back,,135.5,8,,wr',
    ],
  ])('%s', (_, ...rows) => {
    const plan = read(lines(...rows), { unit: 'kg' })
    expect(plan.state.workouts[0].day).toBe('2026-03-14')
    expect(setsOf(plan)).toEqual([{ weight: 135.5, unit: 'lb', reps: 8 }])
  })

  const fitnotes = (...rows) => lines('Date,Exercise,Weight (kgs),Reps,Time', ...rows)

  test('a row without reps or a time is named', () => {
    const plan = read(
      fitnotes(
        '2026-03-14,Plank,,,0:01:30',
        '2026-03-14,Row,20,,',
        '2026-03-14,Row,heavy,5,',
        '2026-03-14,Row,20,2.5,',
      ),
    )
    expect(setsOf(plan)).toEqual([{ seconds: 90 }])
    expect(leftOutOf(plan)).toEqual([
      '3: It has neither reps nor a time.',
      '4: Weight (kgs) is "heavy", which is not a number.',
      '5: Reps is "2.5", which is not a count.',
    ])
  })

  test("a workout gains the sets of a later export, under the owner's exercise, and not one that was deleted", () => {
    const sets = [5, 6, 7].map((reps) => `2026-03-14,Back Squat,,${reps},`)
    const exercises = [{ id: 'squat', name: 'Back squat' }]
    const { state } = read(fitnotes(...sets.slice(0, 2)), { state: { exercises } })
    state.workouts[0].exercises[0].sets.shift()
    const later = read(fitnotes(...sets), { state }).state
    expect(withoutIds(later)).toEqual({
      exercises,
      workouts: [{ day: '2026-03-14', exercises: [{ id: 'squat', sets: [{ reps: 6 }, { reps: 7 }] }] }],
    })
  })
})

describe('a file is refused', () => {
  const packed = zip({ 'a.csv': lines('Date,Memo,Amount', '2026-03-14,A,-1.00').repeat(20) })
  const withSize = (size) => {
    const bytes = Buffer.from(packed)
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24)
    return bytes
  }
  test.each([
    [
      'for another tool',
      lines('Date,Exercise,Reps', '2026-03-14,Row,5'),
      "It is FitNotes' export, which is for a workout tool.",
    ],
    [
      'for another tool, though it has dates and numbers',
      lines('Date,Run,Read,', '2026-03-14,2,-1,'),
      'for a habits tool',
    ],
    ['when empty', ' \n', 'It is empty.'],
    [
      'when it is prose',
      'Dear diary, today was 2026-03-14.',
      "Its format is not known. A budget tool reads a bank's CSV",
    ],
    ['as a PDF', '%PDF-1.7', 'It is a PDF.'],
    ['as a workbook', zip({ 'xl/workbook.xml': '<workbook/>' }), 'Save it as CSV first.'],
    ['as half a ZIP', packed.subarray(0, 60), 'damaged or cut short'],
    ['as a ZIP that unpacks to too much', withSize(65 * 2 ** 20), 'more than 64 MiB'],
    ['as a ZIP that unpacks to more than it says', withSize(10), 'damaged or cut short'],
    ['above 64 MiB', Buffer.alloc(64 * 2 ** 20 + 1), 'more than 64 MiB'],
  ])('%s', (_, file, message) => {
    expect(() => importInto('budget', file)).toThrow(message)
  })

  test('where the state would grow too large, or has no list to add to', () => {
    expect(() => importInto('budget', packed, { state: { filler: 'x'.repeat(16 * 2 ** 20 - 100) } })).toThrow(
      'a state may have 16',
    )
    expect(() => importInto('budget', packed, { state: { entries: 'mine' } })).toThrow(
      '"entries" in the state is not a list',
    )
  })
})

test('ids and the ledger are those of earlier imports, or a file would be added twice', () => {
  const keysOf = (tool, ...rows) =>
    JSON.stringify(importInto(tool, lines(...rows)).state).match(/[ir]-\w{10}/g)
  expect([
    keysOf('budget', 'Date,Memo,Amount', '2026-03-14,Tea,-2.50'),
    keysOf('habits', 'Date,Run,', '2026-03-14,2,'),
    keysOf('reading', 'URL,Title,Folder', 'https://a.example/,A,'),
    keysOf('workout', 'Date,Exercise,Reps', '2026-03-14,Row,5'),
  ]).toMatchInlineSnapshot(`
    [
      [
        "i-gzv7y3osmh",
        "i-om7x07zijv",
      ],
      [
        "i-4pn8plddza",
        "i-stpddszc9l",
      ],
      [
        "i-bnszoe6bv5",
        "i-e3z7wv8u0g",
      ],
      [
        "i-u9sq1nqr97",
        "i-uijq5ljmwr",
        "i-zmqp0chqhk",
      ],
    ]
  `)
})
