import { messageOf } from '../../shared/fault.ts'
import { exportCsv } from '../../shared/formats/export.ts'
import { fileTooLarge, MAX_IMPORT_BYTES } from '../../shared/formats/limits.ts'
import { planImport } from '../../shared/formats/plan.ts'
import { exportBookmarks } from '../../shared/formats/reading/bookmarks.ts'
import { stepsOf } from '../../shared/formats/steps.ts'
import type { Reply, Request } from './jobs.ts'

const reply = (message: Reply): void => postMessage(message)

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  work(data).then(
    (result) => reply({ result }),
    (error) => reply({ error: messageOf(error) }),
  )
})

async function work(request: Request): Promise<unknown> {
  if (request.job === 'csv') return exportCsv(request.tool, request.state, request.today, request.table)
  if (request.job === 'bookmarks') return exportBookmarks(request.state)
  if (request.file.size > MAX_IMPORT_BYTES) throw fileTooLarge()
  const buffer = await request.file.arrayBuffer().catch(() => {
    throw new Error('It cannot be opened. It may be a folder, or have changed since it was chosen.')
  })
  let told = 0
  const { additions, ...plan } = planImport({ ...request, bytes: new Uint8Array(buffer) }, (progress) => {
    if (Math.abs(progress - told) < 0.05) return
    told = progress
    reply({ progress })
  })
  return { ...plan, steps: additions ? stepsOf(additions) : [] }
}
