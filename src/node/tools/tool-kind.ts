import { readFileSync } from 'node:fs'
import { TABLE_KIT } from '../../shared/api/browser-files.ts'
import type { Exportable } from '../../shared/formats/export.ts'
import { pageIn, type Tool } from './find-tools.ts'
import { decodePage, readPageInfo } from './page-tags.ts'

/** What each template's page has had since 0.1.0, and what its owner is least likely to take out. */
const MARKS: Record<Exportable, RegExp[]> = {
  habits: [/\.habits\b/, /\btimesAWeek\b/],
  budget: [/\.entries\b/, /\.categories\b/, /\bdecimals\b/],
  reading: [/\.items\b/, /\bduplicateOk\b/],
  workout: [/\.workouts\b/, /\.exercises\b/],
  dashboard: [/\.cards\b/, /\bcountdown\b/],
}

/** The template that a tool was made from. Its icon alone does not tell: any tool may borrow one. */
export function kindOf(tool: Tool): Exportable | 'table' | undefined {
  const page = readFileSync(pageIn(tool.folder))
  const source = decodePage(page)
  const kinds = Object.keys(MARKS) as Exportable[]
  const declared = /\btransfer\(\s*['"](\w+)['"]/.exec(source)?.[1]
  const fitting = kinds.filter((kind) =>
    declared ? kind === declared : MARKS[kind].every((mark) => mark.test(source)),
  )
  const icon = readPageInfo(page).meta.get('synctool-icon')
  // A page whose script has moved to a file of its own still has its icon.
  const hasOwnScript = /<script[^>]+src=["']?(?!["']|\.?\/?synctool)/i.test(source)
  if (source.includes(TABLE_KIT) && (hasOwnScript || /\btables\(/.test(source))) return 'table'
  return (
    fitting.find((kind) => kind === icon) ?? fitting[0] ?? kinds.find((kind) => hasOwnScript && kind === icon)
  )
}
