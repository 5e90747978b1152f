import { Fault } from '../fault.ts'
import type { JsonObject } from '../json.ts'
import { MAX_BYTES } from '../limits.ts'
import type { Table } from '../table/fields.ts'
import type { Links } from './budget/links.ts'
import type { ColumnChoice } from './column-choice.ts'
import type { Target, ToolKind } from './format.ts'
import { Ledger, type Tally } from './ledger.ts'
import { asTableFor, IMPORTERS, noticeEncoding, openSource, recognise } from './recognise.ts'
import { asObject } from './records.ts'
import { type Answers, type Choice, type LeftOut, type NewField, Report } from './report.ts'
import type { Source } from './source.ts'
import { SOURCES } from './summary.ts'
import { type TableTarget, tableAdditions } from './table/importer.ts'
import { sheetsIn } from './table/sheets.ts'

export interface ImportRequest {
  bytes: Uint8Array
  /** Undefined for a tool that imports nothing. */
  tool: ToolKind | 'table' | undefined
  /** A table whose fields lie in a page's code, in place of the state's tables. */
  declared?: Table
  /** For a new table whose sheet has no name. */
  name?: string
  state: JsonObject
  today: string
  answers?: Answers
}

/** What importing a file would do. It is plain data, so that a worker can make it. */
export interface Plan {
  /** Fits "This is …". */
  format: string
  /** For `applyPlan`. Undefined if there is nothing to add, or a choice has no answer yet. */
  additions?: JsonObject
  tallies: Tally[]
  samples: Ledger['samples']
  leftOut: LeftOut[]
  notices: string[]
  /** The titles of columns that have content, and are not read. */
  unused: string[]
  choices: Choice[]
  columns?: ColumnChoice
  newFields: NewField[]
  links?: Links
}

/** Reads a file against a state, and changes neither. A fault's message speaks of the file as "it". */
export function planImport(request: ImportRequest, onProgress?: (fraction: number) => void): Plan {
  const { bytes, tool, declared, name = 'Records', state, today, answers = {} } = request
  const source = openSource(bytes)
  const report = new Report(answers, onProgress)
  const ledger = new Ledger(state, answers.again)
  const target = { state, today, ledger, report }
  const { format, additions } =
    tool === 'table' ? intoTables(source, { ...target, declared, name }) : intoTemplate(source, tool, target)
  const tallies = [...ledger.tallies.values()]
  const choices = [...report.choices.values()]
  const hasChanges = tallies.some((tally) => tally.added) || report.links?.hasChanges
  const isReady = hasChanges && choices.every((choice) => choice.answer) && !report.columns?.doubt
  if (isReady) {
    additions.imported = { ...asObject(additions.imported), rows: ledger.entry }
    checkFit(state, additions)
  }
  return {
    format,
    additions: isReady ? additions : undefined,
    tallies,
    samples: ledger.samples,
    // In a ZIP each member, and in a workbook each sheet, counts its own lines, so sorting by line would mix them.
    leftOut: report.file ? report.leftOut : report.leftOut.sort((a, b) => a.line - b.line),
    notices: [...report.notices],
    unused: [...report.unused],
    choices,
    columns: report.columns,
    newFields: report.newFields,
    links: report.links,
  }
}

interface Reading {
  format: string
  additions: JsonObject
}

function intoTables(source: Source, target: TableTarget): Reading {
  const sheets = sheetsIn(source)
  if (!sheets) throw misfit(source, 'table')
  noticeEncoding(source, target.report)
  return { format: sheets.name, additions: tableAdditions(sheets.read(target.report), target) }
}

function intoTemplate(source: Source, tool: ToolKind | undefined, target: Target): Reading {
  const file = recognise(source) ?? (tool && asTableFor(source, tool))
  if (!file || file.tool !== tool) throw misfit(source, tool)
  const rows = file.read(target.report, target.state)
  const { doubt, titles = [] } = target.report.columns ?? {}
  // Prose is a table of one column, and only a reading list can do with one.
  if (doubt && titles.length < 2 && tool !== 'reading') throw misfit(source, tool)
  return { format: file.name, additions: IMPORTERS[file.tool].additions(rows, target) }
}

/** Why this tool does not take the file, and which would. */
function misfit(source: Source, tool: ImportRequest['tool']): Fault {
  const file = recognise(source)
  const fix = 'Make one: synctool new <name> --from <file>'
  if (file) return new Fault('other-tool', `It is ${file.name}, which is for a ${file.tool} tool. ${fix}`)
  const known = tool ? ` A ${tool} tool reads ${SOURCES[tool]}.` : ''
  const other = tool !== 'table' && sheetsIn(source) ? ` Any table can be a tool of its own. ${fix}` : ''
  return new Fault('unknown-format', `Its format is not known.${known}${other}`)
}

function checkFit(state: JsonObject, additions: JsonObject): void {
  const bytes = new TextEncoder().encode(JSON.stringify([state, additions])).length
  if (bytes <= MAX_BYTES) return
  const size = (Math.ceil((bytes * 10) / 2 ** 20) / 10).toFixed(1)
  throw new Fault(
    'too-large',
    `It would make the state ${size} MiB, and a state may have 16. Export a shorter period.`,
  )
}
