import { messageOf } from '../../shared/fault.ts'
import { applyPlan } from '../../shared/formats/apply.ts'
import type { ToolKind } from '../../shared/formats/format.ts'
import type { Plan } from '../../shared/formats/plan.ts'
import type { Answers } from '../../shared/formats/report.ts'
import { describeEdit } from '../../shared/formats/summary.ts'
import type { JsonObject } from '../../shared/json.ts'
import type { Table } from '../../shared/table/fields.ts'
import type { Subject } from '../kit/page/formats.ts'
import { runJob } from './jobs.ts'
import { ownersDay } from './owners-day.ts'

const { closeSheet, edit, redraw } = synctool.kit

/** An import that is not added yet: a file, the owner's answers, and the plan that follows from them. */
export class PendingImport {
  readonly tool: ToolKind | 'table'
  file: File | undefined
  answers: Answers = {}
  /** While a new one is made, the last plan stays, so that the control just used keeps its place. */
  plan: Plan | undefined
  error: string | undefined
  /** What is going on, and how far it is where that is known. */
  work: { label: string; fraction?: number } | undefined
  readonly #declared: Table | undefined
  readonly #store: synctool.Store<JsonObject>
  #plannedFor: JsonObject | undefined
  #running: AbortController | undefined

  constructor({ tool, table }: Subject, store: synctool.Store<JsonObject>) {
    this.tool = tool as ToolKind | 'table'
    this.#declared = typeof table === 'object' ? table : undefined
    this.#store = store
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

  /** Adds the file as one edit, and closes the sheet. */
  async add(): Promise<void> {
    if (this.work) return
    this.work = { label: 'Adding…' }
    const running = this.#running
    redraw()
    // A large edit takes a moment, so its label is painted first.
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)))
    if (running?.signal.aborted) return
    // Another device may have made an edit since the preview.
    if (this.#store.state !== this.#plannedFor) await this.#makePlan()
    const { plan } = this
    this.work = undefined
    try {
      if (!plan?.additions) return
      edit((state: JsonObject) => applyPlan(state, plan), describeEdit(plan.tallies))
      closeSheet()
    } catch (error) {
      this.error = messageOf(error)
    } finally {
      redraw()
    }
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
