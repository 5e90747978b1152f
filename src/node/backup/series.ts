// The archives that we named for one tool in one folder. They are ordered by their numbers, so no clock decides.
import { readdirSync, rmSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { hashOf } from '../io/hash.ts'
import { realPathOf } from '../io/paths.ts'
import { idOf, type Tool } from '../tools/find-tools.ts'
import type { FolderImage } from './folder-image.ts'
import { type Label, readLabel } from './label.ts'

/** A copy of a tool has its id, so the place counts too. A page without an id is known by its data. */
export function seriesOf(tool: Tool, { firstEpoch }: FolderImage): string {
  return hashOf(`${idOf(tool) ?? firstEpoch} ${realPathOf(tool.dataFolder)}`).slice(0, 16)
}

export function nextLabel(path: string, series: string): Label {
  const [newest] = archivesIn(dirname(path), series)
  return { series, number: (newest?.number ?? 0) + 1, name: basename(path) }
}

/** Leaves `keep` archives, the one at `newest` among them. Returns how many it removed. */
export function removeOlder(newest: string, series: string, keep: number): number {
  const others = archivesIn(dirname(newest), series).filter(({ path }) => path !== newest)
  const surplus = others.slice(keep - 1)
  for (const { path } of surplus) rmSync(path, { force: true })
  return surplus.length
}

/** Newest first. One that has been renamed is the owner's. */
function archivesIn(folder: string, series: string): { path: string; number: number }[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name.endsWith('.tar.gz'))
    .flatMap(({ name }) => {
      const path = join(folder, name)
      const label = readLabel(path)
      // Some file systems give a name back in another Unicode form.
      const isOurs = label?.series === series && label.name?.normalize() === name.normalize()
      return isOurs ? { path, number: label.number ?? 0 } : []
    })
    .sort((a, b) => b.number - a.number)
}
