// 0.1.0 kept no pristine copies, so what it wrote is known by its hashes.
import { hashOf } from '../../io/hash.ts'
import { readPageInfo } from '../../tools/page-tags.ts'
import { type Template, templateNamed } from '../templates.ts'
import { withoutIdentity } from './identity.ts'

const PAGES: Record<string, Template> = {
  cf73ef633ef9cbf10c3c0389d56a66a5: 'habits',
  '4f2f3183f50b1df4c8f4baa940d36061': 'budget',
  aca7bf07e09f7f4ddb251ac1898337c8: 'reading',
  '97a90d28e9538ee3149f40f68a4c6946': 'workout',
  '69d9acfa8a467bc92c5f39d39496dd0d': 'dashboard',
  '4a9b6220f18e50832f114755850eda05': 'blank',
}
const README = '20a72f3964a4552b73e548e0a7c3ceca'
/** The helpers that it pasted into every page but the blank one. */
const PASTED_HELPERS = /globalThis\.base = /

const fingerprint = (text: string): string => hashOf(text.trimEnd()).slice(0, 32)

/** The template, if this page was made from one by 0.1.0. */
export function firstReleasePage(page: string): { template: Template; isChanged: boolean } | undefined {
  const unchanged = PAGES[fingerprint(withoutIdentity(page))]
  if (unchanged) return { template: unchanged, isChanged: false }
  if (!PASTED_HELPERS.test(page)) return undefined
  const template = templateNamed(readPageInfo(Buffer.from(page)).meta.get('synctool-icon') ?? '')
  return template && template !== 'blank' ? { template, isChanged: true } : undefined
}

export const isFirstReleaseReadme = (text: string): boolean =>
  fingerprint(text.replace(/^.*\n/, '')) === README
