import { applyPlan } from '../../src/shared/formats/apply.ts'
import { planImport } from '../../src/shared/formats/plan.ts'

export const TODAY = '2026-06-15'

export const lines = (...rows) => `${rows.join('\n')}\n`

/** Imports text or bytes into a copy of `state`. Gives the plan, with the `state` that results. */
export function importInto(tool, file, { state = {}, ...answers } = {}) {
  const plan = planImport({ bytes: Buffer.from(file), tool, state, today: TODAY, answers })
  const after = structuredClone(state)
  applyPlan(after, plan)
  return { ...plan, state: after }
}

/** The names of the choices that have to be asked. */
export const questionsOf = (plan) =>
  plan.choices.filter((choice) => !choice.answer).map((choice) => choice.name)

/** Each row that is left out, as "3: reason". */
export const leftOutOf = (plan) => plan.leftOut.map(({ line, reason }) => `${line}: ${reason}`)

/** A state without the ids and the ledger that an import makes up. */
export const withoutIds = (value) =>
  JSON.parse(
    JSON.stringify(value, (key, part) =>
      key === 'imported' || (key === 'id' && /^[ir]-/.test(part)) ? undefined : part,
    ),
  )
