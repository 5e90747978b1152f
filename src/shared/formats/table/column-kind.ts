// A column's type, from all its values. In doubt it is text, which changes nothing.
import { groupBy } from '../../collections.ts'
import type { Kind } from '../../table/fields.ts'
import { readDecimal } from '../text/numbers.ts'
import { cached, wordsOf } from '../text/words.ts'
import { type Column, filledRows, isYesOrNo, quantityAt, textAt } from './column.ts'
import { hasTime, isDayNumber, momentOf } from './moment.ts'
import { isCode, quantityOf } from './quantity.ts'

type Look = 'number' | 'code' | 'day' | 'time' | 'link' | 'check' | 'tags' | 'words' | 'other'

/** Headers of things that are written in digits, and never added up. */
const NAMES_CODE =
  /(^| )(id|ref|code|zip|plz|cap|cep|npa|psc|pin|tel|fax|sku|ean|upc|gtin|isbn\d*|issn|iban|vin|imei|ip|version|ver|firmware|serial|barcode|\S*nummer|post\S*code|post\S*zahl|postnr|postal|pocztowy|zipcode|\S*phone|telefon\S*|индекс|телефон|郵便番号)( |$)|(^| )(no|nr|num|number|numero|mobile|mobil|handy)$/
const NAMES_BIRTH = /born|birth|^dob$|geb|naissance|nacimiento|nascita|рожд/
const NAMES_COUNT = /(^| )(of|de|di|fee|bill|cost|price|amount|total)( |$)/
const NAMES_DAY = /date|datum|fecha|data|dato|dag|day|tag|jour|when|дата/
const NAMES_TAGS =
  /^(tags|labels|keywords|genres|categories|topics|schlagworte|stichworte|etiquetas|mots cles)$/
const NAMES_METER = /^km$|kilomet|mileage|stand|reading|meter/
const NAMES_NO_TOTAL =
  /odo|(km|kilometer|zahler) ?stand|compteur|balance|saldo|(^| )(every|interval|year|jahr)( |$)/
const NAMES_LEVEL =
  /rating|stars|score|grade|temp|pulse|systol|diastol|weight|gewicht|(^| )(per|pro|por|par|age|rate|avg|average)( |$)/
/** Numbers that all have this many digits, or more, are not amounts. */
const CODE_LENGTH = 9
const NOTE_LENGTH = 120
const MOST_CHOICES = 12
const LONGEST_CHOICE = 40
/** Two digits of a year that would lie further ahead may as well mean the last century. */
export const YEARS_AHEAD = 10

export function kindOf(column: Column, today: string): Kind {
  const rows = filledRows(column)
  const cells = rows.map((row) => column.cells[row] as string)
  const lookOfText = cached(lookOf)
  const hasNumbers = column.declared.filter((one) => one?.type === 'number').length * 2 > rows.length
  const byLook = groupBy(rows, (row): Look => {
    const [cell, declared] = [column.cells[row] as string, column.declared[row]?.type]
    if (declared !== 'text' && declared !== 'time') return declared ?? lookOfText(cell)
    if (declared === 'time') return cell.endsWith('T00:00') ? 'day' : 'time'
    // Among real numbers, one that is stored as text is a slip.
    if (hasNumbers && lookOfText(cell) === 'number') return 'number'
    return lookOfText(cell) === 'words' || cell.startsWith('#') ? 'words' : 'code'
  })
  const having = (...looks: Look[]): number[] => looks.flatMap((look) => byLook.get(look) ?? [])
  /** A few cells such as "n/a" or "about 40" do not make a column text. They stay as typed. */
  function isMostly(...looks: Look[]): boolean {
    const [fits, words] = [having(...looks).length, having('words')]
    const spellings = new Set(words.map((row) => column.cells[row])).size
    const strays = rows.length - fits - (spellings <= 3 ? words.length : 0)
    const dashes = words.filter((row) => /^[-–—]+$/.test(column.cells[row] as string)).length
    return fits > (rows.length - dashes) * 0.6 && strays <= rows.length * 0.05
  }
  const title = wordsOf(column.title)
  const namesCode = NAMES_CODE.test(title) && !NAMES_COUNT.test(title)

  if (!rows.length) return { type: 'text' }
  if (isMostly('check') || isYesOrNo(cells)) return { type: 'check' }
  if (byLook.has('tags') || NAMES_TAGS.test(title)) return { type: 'tags' }
  if (isMostly('link')) return { type: 'link' }
  if (isMostly('day', 'time') && areDays(cells, title, namesCode, today))
    return { type: byLook.has('time') ? 'time' : 'day' }
  if (/(^| )(date|datum|fecha|дата)$/.test(title) && cells.every(isDayNumber)) return { type: 'day' }
  const number = isMostly('number') && !byLook.has('code') && numberKind(column, having('number'), namesCode)
  if (number) return number
  if (cells.some((cell) => cell.length > NOTE_LENGTH || cell.includes('\n'))) return { type: 'note' }
  const choices = [...new Set(rows.map((row) => textAt(column, row)))]
  const repeats = rows.length >= 4 && choices.length <= Math.min(MOST_CHOICES, rows.length / 2)
  const areWords = choices.every((choice) => choice.length <= LONGEST_CHOICE && /\p{L}|\p{So}/u.test(choice))
  return { type: repeats && areWords ? 'choice' : 'text' }
}

function lookOf(cell: string): Look {
  if (/^https?:\/\/\S+$/i.test(cell)) return 'link'
  if (!/\p{Nd}/u.test(cell)) return 'words'
  const moment = momentOf(cell)
  if (moment) return hasTime(moment) ? 'time' : 'day'
  if (isCode(cell)) return 'code'
  return quantityOf(cell) ? 'number' : 'other'
}

/** With a year of two digits, `1.2.10` may be a version, and `05/03/48` of either century. */
function areDays(cells: string[], title: string, namesCode: boolean, today: string): boolean {
  const short = cells.flatMap((cell) => momentOf(cell)?.day ?? []).filter((day) => !/\d{4}/.test(day))
  const years = short.map((day) => Number(/(\d+)\D*$/.exec(day)?.[1]))
  const mayBeOld = NAMES_BIRTH.test(title) || years.some((year) => year >= 70)
  const latest = Number(today.slice(2, 4)) + (mayBeOld ? 0 : YEARS_AHEAD)
  const isPlain = (day: string): boolean => /\/|\p{L}|^\d\d\D\d\d\D/u.test(day) || NAMES_DAY.test(title)
  return (
    short.every((day) => isPlain(day) && !namesCode) && years.every((year) => year <= latest || year >= 70)
  )
}

function numberKind(column: Column, rows: number[], namesCode: boolean): Kind | undefined {
  const quantities = rows.flatMap((row) => quantityAt(column, row) ?? [])
  const [labelled, ...others] = groupBy(
    quantities.filter(({ unit, currency }) => unit || currency),
    ({ unit, currency }) => currency ?? unit,
  ).values()
  if (others.length) return undefined
  const { unit, currency } = labelled?.[0] ?? {}
  const digits = quantities.map((quantity) => quantity.digits)
  const isWritten = rows.some((row) => !column.declared[row])
  if (!labelled && (namesCode || areCodes(digits) || (isWritten && areVersions(digits)))) return undefined
  const shown = new Set(
    rows.map((row) => column.declared[row]).map((one) => one?.type === 'number' && one.decimals),
  )
  const [decimals] = shown
  return {
    type: 'number',
    unit,
    currency,
    decimals: shown.size === 1 && decimals !== false ? decimals : undefined,
    total: totalByName(column.title) ?? (currency ? undefined : totalByValues(column.title, digits, unit)),
  }
}

function areCodes(digits: string[]): boolean {
  const bare = digits.map((text) => text.replaceAll(' ', ''))
  if (bare.some((text) => /\D/.test(text))) return false
  const lengths = new Set(bare.map((text) => text.length))
  return [...lengths].some((length) => length >= (lengths.size === 1 ? CODE_LENGTH : CODE_LENGTH + 3))
}

/** 1.1 and 1.10 are two versions or chapters, if no other value has a zero to spare. */
function areVersions(digits: string[]): boolean {
  const written = new Set(digits)
  const padded = [...written].filter((text) => /\.\d+0$/.test(text))
  return padded.length > 0 && padded.every((text) => /\.[12]0$/.test(text) && written.has(text.slice(0, -1)))
}

/** The sum of a meter's readings, of ratings or of prices for a litre would be a wrong total. */
export function totalByName(name: string): Kind['total'] {
  const words = wordsOf(name.replace(/\/(?=\s*(l|gal|kg|km|h|m|\d+)\b)/i, ' per '))
  return NAMES_NO_TOTAL.test(words) ? 'none' : NAMES_LEVEL.test(words) ? 'average' : undefined
}

function totalByValues(name: string, digits: string[], unit: string | undefined): Kind['total'] {
  if (!unit && digits.every((text) => /^(19|20)\d\d$/.test(text))) return 'none'
  if (/^[%°]/.test(unit ?? '')) return 'average'
  if (!NAMES_METER.test(wordsOf(name)) || digits.length < 2) return undefined
  const values = digits.map((text) =>
    Number(readDecimal(text.replace(/[.,](?=\d{3}\b)/g, ''), undefined)?.whole),
  )
  const steps = values.slice(1).map((value, at) => Math.sign(value - (values[at] as number)))
  // A meter runs one way, but for a row out of order.
  return Math.abs(steps.reduce((sum, step) => sum + step)) > steps.length / 2 ? 'none' : undefined
}
