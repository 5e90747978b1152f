import { strToU8, zipSync } from 'fflate'

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main'
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'
const FIRST_CUSTOM_FORMAT = 164

const escaped = (text) => String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
const letters = (column) =>
  (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))

/** A `.rels` part of `[type, target]` pairs, whose ids are r0, r1 and so on. */
export const relations = (...pairs) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${pairs
    .map(
      ([type, target], at) =>
        `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${escaped(target)}"/>`,
    )
    .join('')}</Relationships>`

/**
 * The bytes of an .xlsx file, from `{ 'Sheet name': [[cell, …], …] }`. A cell is a string, a number, a
 * boolean, null or `{ value, format, formula }`. A format is a code, or the number of a built-in one.
 * `parts` adds or replaces files in the ZIP, and null takes one out.
 */
export function workbook(sheets, parts = {}) {
  const formats = [0]
  const cellXml = (cell, reference) => {
    if (cell === null) return ''
    const { value, format = 0, formula } = typeof cell === 'object' ? cell : { value: cell }
    if (!formats.includes(format)) formats.push(format)
    const type = { string: formula ? 'str' : 'inlineStr', boolean: 'b' }[typeof value] ?? 'n'
    const text = escaped(type === 'b' ? Number(value) : (value ?? ''))
    const content = type === 'inlineStr' ? `<is><t xml:space="preserve">${text}</t></is>` : `<v>${text}</v>`
    const start = `<c r="${reference}" s="${formats.indexOf(format)}" t="${type}">`
    return `${start}${formula ? `<f>${escaped(formula)}</f>` : ''}${content}</c>`
  }
  const rowXml = (cells, at) =>
    `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, letters(column) + (at + 1))).join('')}</row>`
  const names = Object.keys(sheets)
  const paths = names.map((_, at) => `worksheets/sheet${at + 1}.xml`)
  const tabs = names.map((name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="r${at}"/>`)
  const sheetParts = names.map((name, at) => [
    `xl/${paths[at]}`,
    `<worksheet xmlns="${MAIN}"><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
  ])
  const files = Object.entries({
    '_rels/.rels': relations(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${tabs.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(...paths.map((path) => ['worksheet', path]), [
      'styles',
      'styles.xml',
    ]),
    'xl/styles.xml': stylesXml(formats),
    ...Object.fromEntries(sheetParts),
    ...parts,
  })
  return zipSync(
    Object.fromEntries(files.filter(([, xml]) => xml !== null).map(([name, xml]) => [name, strToU8(xml)])),
  )
}

function stylesXml(formats) {
  const ids = formats.map((format, at) => (typeof format === 'number' ? format : FIRST_CUSTOM_FORMAT + at))
  const codes = formats.map((format, at) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${ids[at]}" formatCode="${escaped(format)}"/>`,
  )
  const styles = ids.map((id) => `<xf numFmtId="${id}"/>`)
  return `<styleSheet xmlns="${MAIN}"><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`
}
