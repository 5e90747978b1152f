import { statSync } from 'node:fs'
import { Fault } from '../../shared/fault.ts'
import { isWithin, realPathOf } from '../io/paths.ts'
import { pageIn, type Tool } from '../tools/find-tools.ts'

export const badOut = (out: string, reason: string): Fault =>
  new Fault('bad-flag', `${out} ${reason}. Name another file with --out.`)

/** Writing to `--out` must not cost the tool its page or its data. */
export function checkOut(out: string, tool: Tool): void {
  const real = realPathOf(out)
  if (real === realPathOf(pageIn(tool.folder))) throw badOut(out, "is the tool's own page")
  if (isWithin(real, realPathOf(tool.dataFolder))) throw badOut(out, "lies in the tool's data folder")
  if (statSync(out, { throwIfNoEntry: false })?.isDirectory()) throw badOut(out, 'is a folder')
}
