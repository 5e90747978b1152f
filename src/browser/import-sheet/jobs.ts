import type { ImportRequest, Plan } from '../../shared/formats/plan.ts'
import type { JsonObject } from '../../shared/json.ts'
import type { Subject } from '../kit/page/formats.ts'

/** The worker's code. It travels as text, since a file of its own could be neither double-clicked nor bundled. */
declare const WORKER_SOURCE: string

/** It has no steps while there is nothing to add, or a question is open. */
export type PlanInSteps = Omit<Plan, 'additions'> & { steps: string[] }

/** What the worker is asked, and what it answers. */
interface Jobs {
  plan: { request: Omit<ImportRequest, 'bytes'> & { file: File }; result: PlanInSteps }
  csv: { request: Subject & { state: JsonObject; today: string }; result: string }
  bookmarks: { request: { state: JsonObject }; result: string }
}

export type Request = { [Name in keyof Jobs]: { job: Name } & Jobs[Name]['request'] }[keyof Jobs]
export type Reply = { progress: number } | { result: unknown } | { error: string }

let workerUrl: string | undefined

/** Does a job off the page's thread. One that is aborted never settles. */
export function runJob<Name extends keyof Jobs>(
  name: Name,
  request: Jobs[Name]['request'],
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (fraction: number) => void } = {},
): Promise<Jobs[Name]['result']> {
  return new Promise((resolve, reject) => {
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }))
    const worker = new Worker(workerUrl)
    signal?.addEventListener('abort', () => worker.terminate())
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (signal?.aborted) return
      if ('progress' in data) return onProgress?.(data.progress)
      worker.terminate()
      if ('error' in data) reject(new Error(data.error))
      else resolve(data.result as Jobs[Name]['result'])
    }
    worker.onerror = (event) => {
      event.preventDefault()
      worker.terminate()
      reject(new Error(event.message ?? "The page's Content-Security-Policy must allow worker-src blob:."))
    }
    worker.postMessage({ job: name, ...request })
  })
}
