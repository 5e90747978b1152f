// What `import --add` and `new --from` share: planning a file with the owner's answers, and saying what was found.
import { parse } from 'node:path'
import { groupBy } from '../../shared/collections.ts'
import { Fault } from '../../shared/fault.ts'
import { type ColumnChoice, type Doubt, describeColumn } from '../../shared/formats/column-choice.ts'
import { fileTooLarge, MAX_IMPORT_BYTES } from '../../shared/formats/limits.ts'
import { type ImportRequest, type Plan, planImport } from '../../shared/formats/plan.ts'
import { type Answers, type Choice, count, type NewField } from '../../shared/formats/report.ts'
import {
  conclusionOf,
  describeKind,
  describeLeftOut,
  describeUnused,
  ROWS,
} from '../../shared/formats/summary.ts'
import type { JsonObject } from '../../shared/json.ts'
import { shellCommand } from '../deploy/shell.ts'
import { readBounded } from '../io/read-bounded.ts'
import { describeLinks } from './describe-links.ts'
import { today } from './local-time.ts'
import { ask } from './terminal/ask.ts'
import { color, interactive, plain } from './terminal/output.ts'
import { tableLines } from './terminal/table.ts'

export type AnswerFlags = Omit<Answers, 'columns' | 'pairs'>

const LONGEST_EXAMPLE = 40

export const readImport = (file: string): Promise<Buffer> =>
  readBounded(file, MAX_IMPORT_BYTES, aboutFile(file, fileTooLarge()))

export function aboutFile<Thrown>(file: string, error: Thrown): Thrown | Fault {
  return error instanceof Fault ? new Fault(error.code, `Cannot import ${file}. ${error.message}`) : error
}

/** Asks what the file leaves open. The state is read anew after each question, which may stay open for long. */
export async function planAsking(
  file: string,
  request: Pick<ImportRequest, 'bytes' | 'tool' | 'name'>,
  flags: AnswerFlags,
  readState: () => Promise<JsonObject>,
): Promise<{ plan: Plan; state: JsonObject }> {
  const { dates, decimal, spending, unit, table, column, again, account } = flags
  const answers: Answers = { dates, decimal, spending, unit, table, column, again, account }
  for (;;) {
    const state = await readState()
    const plan = planFor(file, { name: parse(file).name, ...request, state, today: today(), answers })
    const { columns } = plan
    if (columns?.doubt) {
      if (!interactive) throw unknownColumn(file, columns, columns.doubt)
      answers.column = [...(answers.column ?? []), await askForColumn(columns, columns.doubt)]
      continue
    }
    const open = plan.choices.filter((choice) => !choice.answer)
    if (!open[0]) return { plan, state }
    if (!interactive) throw unanswered(file, open)
    Object.assign(answers, { [open[0].name]: await askAbout(open[0]) })
  }
}

function planFor(file: string, request: ImportRequest): Plan {
  const showsProgress = process.stderr.isTTY && request.bytes.length > 1_000_000
  try {
    return planImport(
      request,
      (fraction) => showsProgress && process.stderr.write(`\rReading: ${Math.floor(fraction * 100)}%`),
    )
  } catch (error) {
    throw aboutFile(file, error)
  } finally {
    if (showsProgress) process.stderr.write(`\r${' '.repeat(14)}\r`)
  }
}

function askAbout({ name, question, options }: Choice): Promise<string> {
  const choices = options.map(({ value, label }) => ({ value, title: plain(label) }))
  const flag = `--${name} ${options.map(({ value }) => value).join('|')}`
  return ask({ type: 'select', message: plain(question), choices }, flag)
}

/** Returns the answer as `--column` takes it. */
function askForColumn(columns: ColumnChoice, { field, question, among, none }: Doubt): Promise<string> {
  const choices = among.map((at) => ({
    value: `${field}=${at + 1}`,
    title: plain(describeColumn(columns, at)),
  }))
  if (none) choices.push({ value: `${field}=`, title: none })
  return ask({ type: 'select', message: plain(question), choices }, `--column ${field}=COLUMN`)
}

function unknownColumn(file: string, columns: ColumnChoice, { field, question, among, none }: Doubt): Fault {
  const likely = among.length < columns.titles.length ? among : []
  const ways = likely.length
    ? likely.map((at) => `--column ${field}=${at + 1}`)
    : [`--column ${field}=COLUMN`]
  if (none) ways.push(`--column ${field}= (${none})`)
  const other = likely.length || none ? '' : ' For a tool of its own: synctool new <name> --from <file>'
  const listed = columns.titles.map((_, at) => `${at + 1} ${describeColumn(columns, at)}`)
  return new Fault(
    'ambiguous',
    `Cannot import ${file} yet. ${question} Pass ${ways.join(' or ')}. Its columns are: ${listed.join(', ')}.${other}`,
  )
}

function unanswered(file: string, open: Choice[]): Fault {
  const questions = open.map(({ name, question, options }) => {
    const ways = options.map(({ value, label }) => `${shellCommand(`--${name}`, value)} (${label})`)
    return `${question} Pass ${ways.join(' or ')}.`
  })
  return new Fault('ambiguous', `Cannot import ${file} yet. ${questions.join(' ')}`)
}

/** What the file is, how it was read, and what was left out. */
export function describePlan(file: string, plan: Plan, flags: AnswerFlags): string[] {
  const lines = [`${plain(file)} is ${plan.format}.`]
  if (plan.columns) {
    const { chosen, titles, fields, proof = '' } = plan.columns
    const used = fields.flatMap(({ id }) => (chosen[id] === undefined ? [] : `${id} "${titles[chosen[id]]}"`))
    if (used.length) lines.push(plain(`Columns: ${used.join(', ')}. ${proof}`.trim()))
  }
  if (plan.unused.length) lines.push(plain(describeUnused(plan.unused)))
  for (const choice of plan.choices) {
    const { name, answer, options } = choice
    const other = name === 'table' ? 'NAME' : options.find(({ value }) => value !== answer)?.value
    lines.push(plain(`${conclusionOf(choice)}.${flags[name] ? '' : ` If not: --${name} ${other}`}`))
  }
  for (const [table, fields] of groupBy(plan.newFields, (one) => one.table))
    lines.push('', ...tableLines([table, 'type', 'example'], fields.map(cellsOf)).map((line) => `  ${line}`))
  if (plan.newFields.length && plan.notices.length) lines.push('')
  for (const notice of plan.notices) lines.push(`${color.yellow('Note:')} ${plain(notice)}`)
  if (plan.leftOut.length) lines.push('', color.yellow(`Left out: ${count(plan.leftOut.length, ROWS)}`))
  for (const row of plan.leftOut) lines.push(`  ${plain(describeLeftOut(row))}`)
  return [...lines, ...describeLinks(plan.links, flags.account)]
}

function cellsOf({ field, example }: NewField): string[] {
  const line = example.replace(/\s+/g, ' ')
  return [
    field.name,
    describeKind(field),
    line.length > LONGEST_EXAMPLE ? `${line.slice(0, LONGEST_EXAMPLE)}…` : line,
  ]
}
