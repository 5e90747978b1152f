import { Fault } from '../fault.ts'
import type { JsonObject } from '../json.ts'
import { MAX_BYTES } from '../limits.ts'
import type { ColumnChoice } from './budget/column-names.ts'
import type { ToolKind } from './format.ts'
import { Ledger, type Tally } from './ledger.ts'
import { IMPORTERS, recognise } from './recognise.ts'
import { type Answers, type Choice, type LeftOut, Report } from './report.ts'
import { SOURCES } from './summary.ts'

export interface ImportRequest {
  bytes: Uint8Array
  /** Undefined for a tool that imports nothing. */
  tool: ToolKind | undefined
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
  choices: Choice[]
  columns?: ColumnChoice
}

/** Reads a file against a state, and changes neither. A fault's message speaks of the file as "it". */
export function planImport(request: ImportRequest, onProgress?: (fraction: number) => void): Plan {
  const { bytes, tool, state, today, answers = {} } = request
  const file = recognise(bytes)
  if (!file) {
    const known = tool ? ` A ${tool} tool reads ${SOURCES[tool]}.` : ''
    throw new Fault('unknown-format', `Its format is not known.${known}`)
  }
  if (file.tool !== tool) {
    const fix = `Make one: synctool new ${file.tool}`
    throw new Fault('other-tool', `It is ${file.name}, which is for a ${file.tool} tool. ${fix}`)
  }
  const report = new Report(answers, onProgress)
  const ledger = new Ledger(state, answers.again)
  const rows = file.read(report, state)
  const additions = IMPORTERS[file.tool].additions(rows, { state, today, ledger, report })
  const tallies = [...ledger.tallies.values()]
  const choices = [...report.choices.values()]
  const isReady = tallies.some((tally) => tally.added) && choices.every((choice) => choice.answer)
  if (isReady) {
    additions.imported = { rows: ledger.entry }
    checkFit(state, additions)
  }
  return {
    format: file.name,
    additions: isReady ? additions : undefined,
    tallies,
    samples: ledger.samples,
    // In a ZIP each member counts its own lines, so sorting by line would mix them.
    leftOut: report.file ? report.leftOut : report.leftOut.sort((a, b) => a.line - b.line),
    notices: [...report.notices],
    choices,
    columns: report.columns,
  }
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
