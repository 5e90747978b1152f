import { messageOf } from '../../shared/fault.ts'
import { applyPlan } from '../../shared/formats/apply.ts'
import type { ToolKind } from '../../shared/formats/format.ts'
import { asObject } from '../../shared/formats/records.ts'
import type { Answers } from '../../shared/formats/report.ts'
import { describeEdit } from '../../shared/formats/summary.ts'
import type { JsonObject } from '../../shared/json.ts'
import type { Table } from '../../shared/table/fields.ts'
import type { Subject, UndoTogether } from '../kit/page/formats.ts'
import { type PlanInSteps, runJob } from './jobs.ts'
import { ownersDay } from './owners-day.ts'

const { closeSheet, edit, redraw } = synctool.kit

/** A tab that is hidden paints nothing. */
const painted = (): Promise<void> =>
  new Promise((resolve) => {
    const timer = setTimeout(resolve, 100)
    requestAnimationFrame(() => {
      clearTimeout(timer)
      setTimeout(resolve)
    })
  })

/** An import that is not added yet: a file, the owner's answers, and the plan that follows from them. */
export class PendingImport {
  readonly tool: ToolKind | 'table'
  file: File | undefined
  answers: Answers = {}
  /** While a new one is made, the last plan stays, so that the control just used keeps its place. */
  plan: PlanInSteps | undefined
  error: string | undefined
  /** What is going on, and how far it is where that is known. */
  work: { label: string; fraction?: number } | undefined
  readonly #declared: Table | undefined
  readonly #store: synctool.Store<JsonObject>
  readonly #undoTogether: UndoTogether
  #plannedFor: JsonObject | undefined
  #running: AbortController | undefined

  constructor({ tool, table }: Subject, store: synctool.Store<JsonObject>, undoTogether: UndoTogether) {
    this.tool = tool as ToolKind | 'table'
    this.#declared = typeof table === 'object' ? table : undefined
    this.#store = store
    this.#undoTogether = undoTogether
  }

  open(file: File): void {
    this.file = file
    this.answers = {}
    this.plan = undefined
    void this.#makePlan()
  }

  answer(answers: Answers): void {
    // Another table has other fields.
    this.answers = {
      ...this.answers,
      ...(answers.table && { columns: undefined, column: undefined }),
      ...answers,
    }
    void this.#makePlan()
  }

  stop(): void {
    this.#running?.abort()
  }

  /** Adds the file, and closes the sheet. */
  async add(): Promise<void> {
    if (this.work) return
    // Another device may have made an edit since the preview.
    if (this.#store.state !== this.#plannedFor) await this.#makePlan()
    try {
      if (this.plan?.steps.length && (await this.#addInSteps(this.plan))) closeSheet()
    } catch (error) {
      this.error = messageOf(error)
    }
    this.work = undefined
    redraw()
  }

  /** One Undo takes back all steps. So does an error, or closing the sheet. Resolves with whether all are made. */
  async #addInSteps({ steps, columns, tallies }: PlanInSteps): Promise<boolean> {
    const store = this.#store
    const { signal } = this.#running as AbortController
    const importsIn = (state: unknown): string[] =>
      Object.keys(asObject(asObject(asObject(state as JsonObject).imported).rows))
    const earlier = importsIn(store.state)
    let edits = 0
    let isWhole = false
    try {
      for (const [at, step] of steps.entries()) {
        this.work = { label: 'Adding…', fraction: at / steps.length || undefined }
        redraw()
        await painted()
        if (signal.aborted) return false
        const [before, isLast] = [store.state, at === steps.length - 1]
        const part = { additions: JSON.parse(step), columns: isLast ? columns : undefined }
        edit(
          (state: JsonObject) => applyPlan(state, part, before),
          isLast ? describeEdit(tallies) : undefined,
        )
        if (store.state !== before) edits++
      }
      isWhole = true
    } finally {
      while (!isWhole && edits--) store.undo()
    }
    const own = importsIn(store.state).find((key) => !earlier.includes(key))
    this.#undoTogether(edits, (state) => importsIn(state).includes(own ?? ''))
    return true
  }

  async #makePlan(): Promise<void> {
    const { file, tool, answers } = this
    if (!file) return
    this.stop()
    this.#running = new AbortController()
    this.#plannedFor = this.#store.state
    this.error = undefined
    const onProgress = (fraction?: number): void => {
      // Once it is read, it is compared with what is there.
      this.work = { label: 'Reading…', fraction: fraction && fraction < 0.95 ? fraction : undefined }
      redraw()
    }
    onProgress()
    try {
      const name = file.name.replace(/\.\w+$/, '')
      const request = {
        file,
        name,
        tool,
        declared: this.#declared,
        answers,
        state: this.#plannedFor,
        today: ownersDay(tool, this.#plannedFor),
      }
      this.plan = await runJob('plan', request, { signal: this.#running.signal, onProgress })
    } catch (error) {
      this.plan = undefined
      this.error = messageOf(error)
    }
    this.work = undefined
    redraw()
  }
}
