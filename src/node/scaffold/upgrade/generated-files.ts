import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { STAND_IN } from '../../../shared/api/browser-files.ts'
import { pageIn } from '../../tools/find-tools.ts'
import { readPageInfo } from '../../tools/page-tags.ts'
import { PRISTINE_README } from '../pristine.ts'
import { readme } from '../readme.ts'
import { copiedFiles } from '../tool-folder.ts'
import { isFirstReleaseReadme } from './first-release.ts'
import type { Write } from './plan.ts'
import { readText } from './text-file.ts'

/** Today's client, kit and types, and today's README unless the owner has written in theirs. */
export function planGeneratedFiles(folder: string, hasTemplate: boolean): Write[] {
  // A page that was written by hand and is only ever served has no use for copies.
  const copies =
    hasTemplate || existsSync(join(folder, 'synctool.js'))
      ? Object.entries(copiedFiles(existsSync(join(folder, STAND_IN))))
      : []
  const present = readText(join(folder, 'README.md'))
  const isOurs =
    present && (present === readText(join(folder, PRISTINE_README)) || isFirstReleaseReadme(present))
  if (!isOurs) return copies
  const text = readme(readPageInfo(readFileSync(pageIn(folder))).title ?? basename(folder))
  return [...copies, ['README.md', text], [PRISTINE_README, text]]
}
