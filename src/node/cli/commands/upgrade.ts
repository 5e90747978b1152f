import { rmSync } from 'node:fs'
import { join, relative } from 'node:path'
import { PAGE } from '../../../shared/api/listing.ts'
import { explain } from '../../io/explain.ts'
import { planGeneratedFiles } from '../../scaffold/upgrade/generated-files.ts'
import { MERGED_PAGE, NEW_PAGE, type Outcome, planPage, type Write } from '../../scaffold/upgrade/plan.ts'
import { readIfPresent, replaceFile, textOf } from '../../scaffold/upgrade/text-file.ts'
import { findToolSet, type Tool } from '../../tools/find-tools.ts'
import { color, plain, print, warn } from '../terminal/output.ts'

const DONE: Outcome['kind'][] = ['own', 'current', 'upgraded']

export function run(dir: string | undefined, { dryRun = false }: { dryRun?: boolean }): void {
  if (dryRun) print('A dry run: this is what would happen, and nothing is written.', '')
  for (const tool of findToolSet(dir).tools) {
    // One tool's trouble does not hold up the others.
    try {
      if (!DONE.includes(upgrade(tool, dryRun).kind)) process.exitCode = 1
    } catch (error) {
      warn(explain(error))
      process.exitCode = 1
    }
  }
}

function upgrade({ name, folder }: Tool, dryRun: boolean): Outcome {
  const { outcome, writes } = planPage(folder)
  const generated = planGeneratedFiles(folder, outcome.kind !== 'own').filter((write) =>
    differs(folder, write),
  )
  if (!dryRun) {
    // The kit first, since the new page needs it.
    for (const [file, content] of [...generated, ...writes.filter((write) => differs(folder, write))]) {
      if (content === undefined) rmSync(join(folder, file))
      else replaceFile(join(folder, file), content)
    }
  }
  const [headline, ...details] = describe(outcome, (file) => relative('.', join(folder, file)))
  const refreshed = generated.map(([file]) => file).filter((file) => !file.startsWith('.'))
  if (refreshed.length > 0) details.push(`Refreshed ${refreshed.join(', ')}.`)
  print(`${color.bold(plain(name))}: ${plain(headline)}`, ...details.map((line) => `  ${plain(line)}`))
  return outcome
}

function differs(folder: string, [file, content]: Write): boolean {
  const present = readIfPresent(join(folder, file))
  if (!present || content === undefined) return Boolean(present) !== (content !== undefined)
  return textOf(present) !== textOf(Buffer.from(content))
}

function describe(outcome: Outcome, path: (file: string) => string): [string, ...string[]] {
  const untouched = `${path(PAGE)} stays as it is.`
  const settle = `Settle each place marked <<<<<<< in ${path(MERGED_PAGE)}, then run "synctool upgrade" again.`
  switch (outcome.kind) {
    case 'own':
      return ['the page is your own, with no template to follow.']
    case 'current':
      return ['the page is up to date.']
    case 'upgraded':
      return [
        `upgraded to today's ${outcome.template} template${outcome.keptChanges ? ', with your changes' : ''}.`,
        `The page before is ${path(outcome.savedAs)}.`,
      ]
    case 'collided': {
      const places = outcome.collisions === 1 ? 'one place' : `${outcome.collisions} places`
      return [`your changes and the template's collide in ${places}. ${untouched}`, settle]
    }
    case 'unsettled':
      return [`an earlier merge is not settled. ${untouched}`, settle, 'Or delete that file to start over.']
    case 'broken':
      return [
        `the merged script would not start: ${outcome.error}. ${untouched}`,
        `Mend that in ${path(MERGED_PAGE)}, then run "synctool upgrade" again.`,
      ]
    case 'overtaken':
      return [
        `the page has changed since ${path(MERGED_PAGE)} was written, in lines that the merge changes too. ${untouched}`,
        'Move the merge away, then run "synctool upgrade" again for a new one.',
      ]
    case 'no-pristine':
      return [
        `this page of synctool 0.1.0 has changes, and no pristine copy to find them by. ${untouched}`,
        `It goes on working. Today's page, with the same title and id, is ${path(NEW_PAGE)}.`,
        `Make your changes there too, and move it over ${PAGE}. Later upgrades then keep them.`,
      ]
  }
}
