import { basename } from 'node:path'
import { Fault } from '../../shared/fault.ts'
import { applyPlan } from '../../shared/formats/apply.ts'
import type { Plan } from '../../shared/formats/plan.ts'
import { openSource, recognise } from '../../shared/formats/recognise.ts'
import { describeEdit, describeTallies } from '../../shared/formats/summary.ts'
import { startsAsJson } from '../../shared/formats/table/json-sheets.ts'
import { sheetsIn } from '../../shared/formats/table/sheets.ts'
import { isObject, type JsonObject } from '../../shared/json.ts'
import { diff } from '../../shared/sync/diff.ts'
import type { Tool } from '../tools/find-tools.ts'
import { kindOf } from '../tools/tool-kind.ts'
import { type DataOptions, readData, replaceState } from './data-access.ts'
import { type AnswerFlags, describePlan, planAsking, readImport } from './planning.ts'
import { plain, print } from './terminal/output.ts'

export interface AddOptions extends DataOptions, AnswerFlags {
  dryRun?: boolean
}

const PREVIEW_LINES = 5

/** Adds another app's export. It goes as operations, so that an edit made meanwhile is kept. */
export async function add(tool: Tool, file: string, options: AddOptions): Promise<void> {
  const kind = kindOf(tool)
  async function readState(): Promise<JsonObject> {
    const state = await readData(tool, 'import', (store) => store.head.state)
    if (isObject(state)) return state
    throw new Fault('misfit', 'The state is not an object, so nothing can be added to it.')
  }
  const request = { bytes: await readImport(file), tool: kind === 'dashboard' ? undefined : kind }
  const { plan, state } = await planAsking(file, request, options, readState)
  let rev: number | undefined
  if (plan.additions) {
    const after = structuredClone(state)
    applyPlan(after, plan)
    const action = `${describeEdit(plan.tallies)} from ${basename(file)}`
    if (!options.dryRun) rev = await replaceState(tool, 'import', { operations: diff(state, after), action })
  }
  const preview = options.dryRun ? previewOf(plan) : []
  print([...describePlan(file, plan, options), ...preview, '', outcome(plan, rev)].join('\n'))
  if (!plan.tallies.length && plan.leftOut.length)
    throw new Fault('unreadable', `No row of ${file} could be imported.`)
}

/** For `import` without `--add`: the better error, if the file is another app's. */
export function suggestAdd(bytes: Uint8Array, file: string): Fault | undefined {
  try {
    const source = openSource(bytes)
    const found = recognise(source)
    const what =
      found ?? (!startsAsJson(source.head) && (source.members || source.layouts[0]) && sheetsIn(source))
    const advice = `To add it${found ? ` to a ${found.tool} tool` : ''}, use: synctool import --add <file>`
    return what ? new Fault('usage', `${file} is ${what.name}, not a state in JSON. ${advice}`) : undefined
  } catch {
    return undefined
  }
}

function previewOf({ samples }: Plan): string[] {
  const lines = samples.added
    .slice(0, PREVIEW_LINES)
    .map(({ day, text, value }) => plain(`  ${day.padEnd(10)}  ${value.padStart(10)}  ${text.slice(0, 80)}`))
  return lines.length ? ['', 'The first to be added:', ...lines] : []
}

function outcome({ tallies, additions }: Plan, rev: number | undefined): string {
  const [added, present, deleted] = (['added', 'present', 'deleted'] as const).map((fate) =>
    describeTallies(tallies, fate),
  )
  const undo = rev && rev > 1 ? ` To undo: synctool restore ${rev - 1}` : ''
  return [
    present && `Already there: ${present}.`,
    deleted && `Imported before and deleted since: ${deleted}. To bring them back: --again`,
    !added
      ? `Nothing to add.${additions && rev ? ` Updated what is there as revision ${rev}.${undo}` : ''}`
      : rev
        ? `Added ${added} as revision ${rev}.${undo}`
        : `Would add ${added}. Nothing was changed.`,
  ]
    .filter(Boolean)
    .join('\n')
}
