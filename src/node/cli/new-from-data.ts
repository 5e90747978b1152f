// `new --from` with a spreadsheet or another app's export.
import { Fault } from '../../shared/fault.ts'
import { applyPlan } from '../../shared/formats/apply.ts'
import type { ImportRequest } from '../../shared/formats/plan.ts'
import { IMPORTERS, openSource, recognise } from '../../shared/formats/recognise.ts'
import { describeTallies } from '../../shared/formats/summary.ts'
import type { JsonObject } from '../../shared/json.ts'
import type { Template } from '../scaffold/templates.ts'
import { type AnswerFlags, aboutFile, describePlan, planAsking, readImport } from './planning.ts'

export interface FirstData {
  template: Template
  state: JsonObject
  /** What to tell the owner about the file. */
  lines: string[]
  /** Such as "31 records". */
  added: string
}

/** Reads the file, and writes nothing. Without a template, only what is surely another app's is not a table. */
export async function readFirstData(
  file: string,
  chosen: Template | undefined,
  title: string,
  flags: AnswerFlags,
): Promise<FirstData> {
  const bytes = await readImport(file)
  const found = chosen ? undefined : recogniseIn(file, bytes)
  const template = chosen ?? found?.tool ?? 'table'
  if (template !== 'table' && !Object.hasOwn(IMPORTERS, template))
    throw new Fault('bad-flag', `The ${template} template imports no file. Leave --template out.`)
  const request = { bytes, tool: template as ImportRequest['tool'], name: title }
  const { plan, state } = await planAsking(file, request, flags, async () => ({}))
  const lines = describePlan(file, plan, flags)
  if (!plan.additions) {
    const [first] = plan.leftOut
    throw new Fault(
      'unreadable',
      `No row of ${file} could be imported.${first ? ` Line ${first.line}: ${first.reason}` : ''}`,
    )
  }
  applyPlan(state, plan)
  return { template, state, lines, added: describeTallies(plan.tallies, 'added') }
}

function recogniseIn(file: string, bytes: Buffer): ReturnType<typeof recognise> {
  try {
    return recognise(openSource(bytes))
  } catch (error) {
    throw aboutFile(file, error)
  }
}
