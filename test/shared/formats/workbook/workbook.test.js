import { describe, expect, test } from 'vitest'
import { Report } from '../../../../src/shared/formats/report.ts'
import { readZip } from '../../../../src/shared/formats/text/zip.ts'
import { isWorkbook, readWorkbook } from '../../../../src/shared/formats/workbook/workbook.ts'
import { relations, workbook } from '../../../support/workbooks.js'
import { zip } from '../zip.js'

const SHEET = 'xl/worksheets/sheet1.xml'
const SHEET_RELATIONS = 'xl/worksheets/_rels/sheet1.xml.rels'
const [DAY, TIME, TEXT, CHECK] = ['day', 'time', 'text', 'check'].map((type) => ({ type }))
const number = (more) => ({ type: 'number', ...more })

function read(bytes) {
  const report = new Report({})
  const sheets = readWorkbook(readZip(bytes), report)
  const rows = sheets[0]?.rows ?? []
  return { sheets, rows, cells: rows.map((row) => row.cells), notices: [...report.notices].join('\n') }
}
const readXml = (rows, after = '', parts = {}) =>
  read(
    workbook(
      { A: [] },
      { [SHEET]: `<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`, ...parts },
    ),
  )
const row = (...values) => `<row>${values.map((value) => `<c t="str"><v>${value}</v></c>`).join('')}</row>`

describe('a number under a format', () => {
  test.each([
    [0.1 + 0.2, 0, '0.3', number()],
    [1.5e21, 0, '1500000000000000000000', number()],
    [-1.25e-7, 11, '-0.000000125', number()],
    [1234567890123456, 1, '1234567890123456', number({ decimals: 0 })],
    [1.23456, 2, '1.23456', number({ decimals: 2 })],
    [0.07, 9, '7', number({ unit: '%', decimals: 0 })],
    [12.5, '0.0"%"', '12.5', number({ unit: '%', decimals: 1 })],
    [1.5, '# ?/?', '1.5', number()],
    [1.5, '0.0#', '1.5', number()],
    [-3, '#,##0.00\\ [$€-407];[Red]\\-#,##0.00\\ [$€-407]', '-3', number({ currency: 'EUR', decimals: 2 })],
    [3, '[$$-409]#,##0', '3', number({ currency: 'USD', decimals: 0 })],
    [3, '[$$-1009]0" /h"', '3', number({ currency: 'CAD', unit: '/h', decimals: 0 })],
    [3, '[$CHF] 0.00', '3', number({ currency: 'CHF', decimals: 2 })],
    [3, '0.00 USD', '3', number({ currency: 'USD', decimals: 2 })],
    [3, '0 "CUP"', '3', number({ unit: 'CUP', decimals: 0 })],
    [
      -3,
      '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_)',
      '-3',
      number({ currency: '$', decimals: 2 }),
    ],
    [-3, '0" Cr";0" Dr"', '-3', number({ unit: 'Dr', decimals: 0 })],
    [3, '0 "days; h"', '3', number({ unit: 'days; h', decimals: 0 })],
    [3, 'General\\ \\k\\m', '3', number({ unit: 'km' })],
    [3, 'G/標準', '3', number()],
    [12345, '#,##0,"k"', '12345', number()],
    [12345, '#\\ ##0', '12345', number({ decimals: 0 })],
    [1e7, '[>=10000000]##\\,##\\,##\\,##0;##,##0', '10000000', number({ decimals: 0 })],
    [3, ';;;', '3', number()],
    [501, '00000', '00501', TEXT],
    [1234567, '00000', '1234567', TEXT],
    [1.5, '00000', '1.5', number()],
    [12345, '000-0000', '001-2345', TEXT],
    [42, '"INV-"0000', 'INV-0042', TEXT],
    [1234567890, '000\\.000\\.000\\-00', '012.345.678-90', TEXT],
    [5550123, '[<=9999999]###-####;(###) ###-####', '555-0123', TEXT],
    [2025550123, '[<=9999999]###-####;(###) ###-####', '(202) 555-0123', TEXT],
    [46237, 14, '2026-08-03', DAY],
    [46237, 'mmmm', '2026-08-03', DAY],
    [46237, '[$-411]ggge"年"m"月"d"日";@', '2026-08-03', DAY],
    [46237, 56, '2026-08-03', DAY],
    [0.5, 56, '12:00:00', TEXT],
    [46237, 22, '2026-08-03T00:00', TIME],
    [46237.604166666664, 14, '2026-08-03T14:30', TIME],
    [46237.50005787037, 22, '2026-08-03T12:00:05', TIME],
    [46237.500002893517, 'yyyy-mm-dd hh:mm:ss.000', '2026-08-03T12:00:00.250', TEXT],
    [46236.99999999999, 14, '2026-08-03', DAY],
    [59, 14, '1900-02-28', DAY],
    [61, 14, '1900-03-01', DAY],
    [0.6041666666666666, 'h:mm', '14:30', TEXT],
    [0.6041666666666666, 18, '2:30 PM', TEXT],
    [0, '[$-409]hh:mm AM/PM', '12:00 AM', TEXT],
    [1.25, '[h]:mm:ss', '30:00:00', TEXT],
    [-0.0625, '[mm]:ss', '-90:00', TEXT],
    [83.4 / 86400, 47, '01:23.4', TEXT],
  ])('%s as %s is %s', (value, format, text, declared) => {
    const { rows, notices } = read(workbook({ A: [[{ value, format }]] }))
    expect(rows).toEqual([{ line: 1, cells: [text], declared: [declared] }])
    expect(notices).toBe('')
  })

  test.each([
    [60, 14, '60', 'cannot show'],
    [-1, 14, '-1', 'cannot show'],
    [20260803, 14, '20260803', 'cannot show'],
    [1.25, 'h:mm', '6:00', 'more hours than they show'],
  ])('%s as %s is %s, with a notice', (value, format, text, notice) => {
    const { cells, notices } = read(workbook({ A: [[{ value, format }]] }))
    expect(cells).toEqual([[text]])
    expect(notices).toContain(notice)
  })

  test('counts from 1904 where the workbook says so', () => {
    const main = '<workbook><workbookPr date1904="true"/><sheet name="A" r:id="r0"/></workbook>'
    const bytes = workbook({ A: [[{ value: 44775, format: 14 }]] }, { 'xl/workbook.xml': main })
    expect(read(bytes).cells).toEqual([['2026-08-03']])
  })
})

describe('cells', () => {
  test('strings are joined from their runs, without readings or escapes', () => {
    const strings = `<sst><si/><si>
      <r><t>東</t></r> <r><t>京 &amp; </t></r><rPh><t>とう</t></rPh></si>
      <si><t>a_x000D_\r\nb_x000D_c _x005F_x000D_</t></si></sst>`
    const cells = [0, 1, 2].map((at) => `<c t="s"><v>${at}</v></c>`).join('')
    const inline = '<c t="inlineStr"><is><r><t>0</t></r><r><t>07</t></r></is></c>'
    expect(readXml(`<row>${cells}${inline}</row>`, '', { 'xl/sharedStrings.xml': strings }).rows).toEqual([
      { line: 1, cells: ['', '東京 & ', 'a\nb\nc _x000D_', '007'] },
    ])
  })

  test('text on purpose, errors and ids too long for a number are declared text', () => {
    const styles = `<styleSheet><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/>
      <mc:AlternateContent><mc:Choice><xf/></mc:Choice><mc:Fallback><xf numFmtId="49"/></mc:Fallback></mc:AlternateContent>
      <xf quotePrefix="1"/></cellXfs><dxfs><numFmt numFmtId="49" formatCode="0"/></dxfs></styleSheet>`
    const cells = `<c s="1" t="str"><v>1</v></c><c s="2" t="str"><v>2</v></c>
      <c t="e"><v>#N/A</v></c><c><v>12345678901234567891</v></c>`
    expect(readXml(`<row>${cells}</row>`, '', { 'xl/styles.xml': styles }).rows).toEqual([
      { line: 1, cells: ['1', '2', '#N/A', '12345678901234567891'], declared: [TEXT, TEXT, TEXT, TEXT] },
    ])
  })

  test('dates that are written out', () => {
    const written = ['1850-08-03', '2026-08-03T14:30:00.000Z', '14:30:00', '2026-02-30']
    const [{ cells, declared }] = readXml(
      `<row>${written.map((iso) => `<c t="d"><v>${iso}</v></c>`).join('')}</row>`,
    ).rows
    expect(cells).toEqual(['1850-08-03', '2026-08-03T14:30', '14:30:00', '2026-02-30'])
    expect(declared).toEqual([DAY, TIME, TEXT, TEXT])
  })

  test('a formula gives its saved result, or else itself', () => {
    const cells = [2, 'two', '', false, undefined].map((value) => ({ value, formula: 'A9<1' }))
    const { rows, notices } = read(workbook({ A: [cells] }))
    expect(rows[0].cells).toEqual(['2', 'two', '', 'false', '=A9<1'])
    expect(rows[0].declared).toEqual([number(), undefined, undefined, CHECK, TEXT])
    expect(notices).toContain('In the sheet "A", some formulas have no saved result')
  })

  test('a filled formula without a result says where it fits', () => {
    const filled = '<row><c><f t="shared" si="0" ref="A1:B1">A2</f></c><c><f t="shared" si="0"/></c></row>'
    expect(readXml(filled).cells).toEqual([['=A2', '=A2 (filled from A1)']])
  })

  test('a 0 that was never calculated gets a notice', () => {
    const main = '<workbook><sheet name="A" r:id="r0"/><calcPr fullCalcOnLoad="1"/></workbook>'
    const bytes = workbook({ A: [[{ value: 0, formula: '1+1' }]] }, { 'xl/workbook.xml': main })
    expect(read(bytes).notices).toContain('0 as their saved result')
  })
})

describe('a sheet', () => {
  test('cells follow the one before unless they name a place, and empty ones cost nothing', () => {
    const { rows } = readXml(`<row r="3" hidden="1"><c r="B3"><v>1</v></c><c/><c><v>2</v></c></row>
      ${row('a')}${row(' ')}<row r="1048576"><c r="XFD1048576" s="0"/></row>`)
    expect(rows.map(({ line, cells }) => [line, ...cells])).toEqual([
      [3, '', '1', '', '2'],
      [4, 'a'],
    ])
  })

  test('a merged cell is repeated down, in rows with other content', () => {
    const rows = row('Fruit', '', 'apple') + row('', '', 'pear') + row() + row('', '', 'nut')
    expect(readXml(rows, '<mergeCell ref="A1:B3"/>').cells).toEqual([
      ['Fruit', '', 'apple'],
      ['Fruit', '', 'pear'],
      ['', '', 'nut'],
    ])
  })

  test('links keep their addresses', () => {
    const links = `<hyperlink ref="A1" r:id="r0" location="top"/><hyperlink ref="B1" r:id="r1"/>
      <hyperlink ref="C1" location="A!A9"/><hyperlink ref="D1" r:id="r0"/>`
    const targets = relations(['hyperlink', 'https://example.org/A'], ['hyperlink', 'mailto:a@example.org'])
    const { cells, notices } = readXml(row('Site', 'a@example.org', 'Down'), links, {
      [SHEET_RELATIONS]: targets,
    })
    expect(cells).toEqual([
      ['Site <https://example.org/A#top>', 'a@example.org', 'Down', 'https://example.org/A'],
    ])
    expect(notices).toContain('links lead to other cells')
  })

  test("a formula's link is kept, or told of if it is worked out", () => {
    const formulas = ['HYPERLINK("https://example.org","Site")', 'HYPERLINK("https://"&A9,"Site")']
    const { cells, notices } = read(
      workbook({ A: [formulas.map((formula) => ({ formula, value: 'Site' }))] }),
    )
    expect(cells).toEqual([['Site <https://example.org>', 'Site']])
    expect(notices).toContain('work out a link')
  })

  test('comments and pictures are told of, but an empty drawing is not', () => {
    const noticesOf = (drawing) =>
      readXml(row('a'), '', {
        [SHEET_RELATIONS]: relations(['comments', '../notes.xml'], ['drawing', '../drawing.xml']),
        'xl/drawing.xml': drawing,
      }).notices
    expect(noticesOf('<wsDr/>')).toBe('In the sheet "A", there are comments. They were not read.')
    expect(noticesOf('<wsDr><oneCellAnchor/></wsDr>')).toContain('there are pictures')
  })
})

describe('a workbook', () => {
  test('is followed by its relations, whatever the names and prefixes', () => {
    const sheet = (value) => `<x:worksheet><x:row><x:c><x:v>${value}</x:v></x:c></x:row></x:worksheet>`
    const bytes = zip({
      '_rels/.rels': relations(['officeDocument', '/Book/Main.xml']),
      'book/main.xml': `<x:workbook><x:sheet name="Old" state="veryHidden" q:id="r1"/><x:sheet name="Chart" q:id="r2"/>
        <x:sheet name="Empty" q:id="r3"/><x:sheet name="New" q:id="r0"/></x:workbook>`,
      'book/_rels/main.xml.rels': relations(
        ['worksheet', '/a.xml'],
        ['worksheet', '../b.xml'],
        ['chartsheet', 'c.xml'],
        ['worksheet', 'd.xml'],
      ),
      'a.xml': sheet(1),
      'b.xml': sheet(2),
      'book/d.xml': sheet(''),
    })
    const { sheets, notices } = read(bytes)
    expect(isWorkbook(readZip(bytes))).toBe(true)
    expect(sheets.map(({ name, rows }) => [name, ...rows[0].cells])).toEqual([
      ['Old', '2'],
      ['New', '1'],
    ])
    expect(notices).toBe('The sheet "Old" is hidden. It was read like the others.')
  })

  test('is told from other ZIPs', () => {
    const document = { '_rels/.rels': relations(['officeDocument', 'word/document.xml']) }
    for (const files of [document, { 'a.csv': 'a' }]) expect(isWorkbook(readZip(zip(files)))).toBe(false)
  })

  test.each([
    ['a missing sheet', null],
    ['a sheet that is cut short', `<worksheet><sheetData>${row('a')}`],
    ['a missing string', '<worksheet><row><c t="s"><v>0</v></c></row></worksheet>'],
    ['two values in one place', '<worksheet><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></worksheet>'],
  ])('is refused for %s', (_, xml) => {
    expect(() => read(workbook({ A: [] }, { [SHEET]: xml }))).toThrow('It is a workbook that is damaged.')
  })

  test('cannot take much with few bytes', () => {
    const far = Array.from({ length: 400 }, (_, at) => `<c r="XFD${at + 1}"><v>1</v></c>`).join('')
    expect(() => readXml(far)).toThrow('five million cells')
    const merges = '<mergeCell ref="A1:A1000000"/>'.repeat(1000)
    expect(() => readXml(`${row('a')}<c r="B1000000"><v>1</v></c>`, merges)).toThrow('five million cells')
    const long = { 'xl/sharedStrings.xml': `<sst><si><t>${'a'.repeat(100_000)}</t></si></sst>` }
    expect(() => readXml('<row><c t="s"><v>0</v></c></row>'.repeat(1000), '', long)).toThrow('64 MiB')
  })
})
