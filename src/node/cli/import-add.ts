import { basename } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { applyPlan } from '../../shared/formats/apply.ts'
import { COLUMN_NAMES, type ColumnName } from '../../shared/formats/budget/column-names.ts'
import { fileTooLarge, MAX_IMPORT_BYTES } from '../../shared/formats/limits.ts'
import { type ImportRequest, type Plan, planImport } from '../../shared/formats/plan.ts'
import { recognise } from '../../shared/formats/recognise.ts'
import { type Answers, type Choice, count } from '../../shared/formats/report.ts'
import { CONCLUSIONS, describeLeftOut, describeTallies, ROWS } from '../../shared/formats/summary.ts'
import { isObject } from '../../shared/json.ts'
import { diff } from '../../shared/sync/diff.ts'
import { readBounded } from '../io/read-bounded.ts'
import type { Tool } from '../tools/find-tools.ts'
import { kindOf } from '../tools/tool-kind.ts'
import { type DataOptions, readData, replaceState } from './data-access.ts'
import { today } from './local-time.ts'
import { ask } from './terminal/ask.ts'
import { color, interactive, plain, print } from './terminal/output.ts'

export interface AddOptions extends DataOptions, Omit<Answers, 'columns'> {
  dryRun?: boolean
}

const PREVIEW_LINES = 5

/** Adds another app's export. It goes as operations, so that an edit made meanwhile is kept. */
export async function add(tool: Tool, file: string, options: AddOptions): Promise<void> {
  const bytes = await readBounded(file, MAX_IMPORT_BYTES, aboutFile(file, fileTooLarge()))
  const kind = kindOf(tool)
  const answers: Answers = {
    dates: options.dates,
    spending: options.spending,
    unit: options.unit,
    again: options.again,
  }
  for (;;) {
    // Read anew after each question, which may stay open for long.
    const state = await readData(tool, 'import', (store) => store.head.state)
    if (!isObject(state))
      throw new Fault('misfit', 'The state is not an object, so nothing can be added to it.')
    const plan = planFor(file, {
      bytes,
      tool: kind === 'dashboard' ? undefined : kind,
      state,
      today: today(),
      answers,
    })
    const open = plan.choices.filter((choice) => !choice.answer)
    if (open[0]) {
      if (!interactive) throw unanswered(file, open)
      Object.assign(answers, { [open[0].name]: await askAbout(open[0]) })
      continue
    }
    let rev: number | undefined
    if (plan.additions) {
      const after = structuredClone(state)
      applyPlan(after, plan)
      const action = `Added ${describeTallies(plan.tallies, 'added')} from ${basename(file)}`
      if (!options.dryRun)
        rev = await replaceState(tool, 'import', { operations: diff(state, after), action })
    }
    print([...describe(file, plan, options), '', outcome(plan, rev)].join('\n'))
    if (!plan.tallies.length && plan.leftOut.length)
      throw new Fault('unreadable', `No row of ${file} could be imported.`)
    return
  }
}

/** For `import` without `--add`: the better error, if the file is another app's. */
export function suggestAdd(bytes: Uint8Array, file: string): Fault | undefined {
  try {
    const found = recognise(bytes)
    const advice = `To add it to a ${found?.tool} tool, use: synctool import --add <file>`
    return found && new Fault('usage', `${file} is ${found.name}, not a state in JSON. ${advice}`)
  } catch {
    return undefined
  }
}

function aboutFile(file: string, fault: Fault): Fault {
  return new Fault(fault.code, `Cannot import ${file}. ${fault.message}`)
}

function planFor(file: string, request: ImportRequest): Plan {
  const showsProgress = process.stderr.isTTY && request.bytes.length > 1_000_000
  try {
    return planImport(
      request,
      (fraction) => showsProgress && process.stderr.write(`\rReading: ${Math.floor(fraction * 100)}%`),
    )
  } catch (error) {
    if (!(error instanceof Fault)) throw error
    const isJson =
      error.code === 'unknown-format' &&
      /^\W{0,3}\s*[{[]/.test(Buffer.from(request.bytes.subarray(0, 50)).toString())
    if (!isJson) throw aboutFile(file, error)
    throw new Fault(
      'usage',
      `${file} is JSON, which --add does not read. To replace the state with it, leave --add out.`,
    )
  } finally {
    if (showsProgress) process.stderr.write(`\r${' '.repeat(14)}\r`)
  }
}

const flagOf = ({ name, options }: Choice): string =>
  `--${name} ${options.map(({ value }) => value).join('|')}`

function askAbout(choice: Choice): Promise<string> {
  const choices = choice.options.map(({ value, label }) => ({ value, title: label }))
  return ask({ type: 'select', message: plain(choice.question), choices }, flagOf(choice))
}

function unanswered(file: string, open: Choice[]): Fault {
  const questions = open.map(({ name, question, options }) => {
    const ways = options.map(({ value, label }) => `--${name} ${value} (${label})`)
    return `${question} Pass ${ways.join(' or ')}.`
  })
  return new Fault('ambiguous', `Cannot import ${file} yet. ${questions.join(' ')}`)
}

function describe(file: string, plan: Plan, options: AddOptions): string[] {
  const lines = [`${plain(file)} is ${plan.format}.`]
  if (plan.columns) {
    const { chosen, titles } = plan.columns
    const used = Object.entries(chosen).map(
      ([name, at]) => `${COLUMN_NAMES[name as ColumnName].toLowerCase()} "${titles[at]}"`,
    )
    lines.push(plain(`Columns: ${used.join(', ')}.`))
  }
  for (const {
    name,
    answer,
    options: [first, second],
  } of plan.choices) {
    const [taken, other] = answer === first.value ? [first, second] : [second, first]
    lines.push(`${CONCLUSIONS[taken.value]}.${options[name] ? '' : ` If not: --${name} ${other.value}`}`)
  }
  for (const notice of plan.notices) lines.push(`${color.yellow('Note:')} ${plain(notice)}`)
  if (plan.leftOut.length) lines.push('', color.yellow(`Left out: ${count(plan.leftOut.length, ROWS)}`))
  for (const row of plan.leftOut) lines.push(`  ${plain(describeLeftOut(row))}`)
  if (options.dryRun && plan.samples.added.length) {
    lines.push('', 'The first to be added:')
    for (const { day, text, value } of plan.samples.added.slice(0, PREVIEW_LINES))
      lines.push(plain(`  ${day.padEnd(10)}  ${value.padStart(10)}  ${text.slice(0, 80)}`))
  }
  return lines
}

function outcome({ tallies }: Plan, rev: number | undefined): string {
  const [added, present, deleted] = (['added', 'present', 'deleted'] as const).map((fate) =>
    describeTallies(tallies, fate),
  )
  const undo = rev && rev > 1 ? ` To undo: synctool restore ${rev - 1}` : ''
  return [
    present && `Already there: ${present}.`,
    deleted && `Imported before and deleted since: ${deleted}. To bring them back: --again`,
    !added
      ? 'Nothing to add.'
      : rev
        ? `Added ${added} as revision ${rev}.${undo}`
        : `Would add ${added}. Nothing was changed.`,
  ]
    .filter(Boolean)
    .join('\n')
}
