import { readFileSync } from 'node:fs'
import { Fault } from '../../shared/fault.ts'
import { packageFile } from '../io/package-files.ts'
import { escapeHtml } from './text.ts'

export const TEMPLATES = {
  table: 'records of anything, with fields that you choose',
  habits: 'tick off days and keep streaks',
  budget: 'see where the money goes each month',
  reading: 'books to read, being read and finished',
  workout: 'log sets and follow your progress',
  dashboard: 'a personal start page',
  blank: 'the shortest page, for a tool of your own',
}

export type Template = keyof typeof TEMPLATES

export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as Template[]

export const TITLE_TAG = /<title>[^<]*<\/title>/
export const ID_TAG = /<meta name="synctool-id" content="[^"]*"/

export function templateNamed(name: string): Template | undefined {
  return TEMPLATE_NAMES.find((template) => template === name.toLowerCase())
}

/** The template whose name this may be a slip for. "cables" and "rabbits" are tools of their own. */
export async function templateLike(
  name: string,
  maxDistance = name.length > 6 ? 2 : 1,
): Promise<Template | undefined> {
  const typed = name.toLowerCase()
  const near = TEMPLATE_NAMES.filter(
    (template) => template[0] === typed[0] && Math.abs(template.length - typed.length) <= maxDistance,
  )
  if (!near.length) return undefined
  const { closestMatch } = await import('leven')
  const letters = (word: string): string => [...word].sort().join('')
  return (
    (closestMatch(typed, near, { maxDistance }) as Template) ??
    near.find((one) => letters(one) === letters(typed))
  )
}

/** Reads the `--template` flag. A mistyped one is an error, never the default. */
export async function parseTemplate(text: string): Promise<Template> {
  const template = templateNamed(text)
  if (template) return template
  const typed = text.toLowerCase()
  const meant =
    (await templateLike(typed, 2)) ??
    TEMPLATE_NAMES.find((name) => typed.length > 2 && (name.startsWith(typed) || typed.startsWith(name)))
  const fix = meant ? `Did you mean --template ${meant}?` : `Choose from ${TEMPLATE_NAMES.join(', ')}.`
  throw new Fault('bad-flag', `There is no template "${text}". ${fix}`)
}

/** A template's page, which the build has joined from its modules. */
export const readTemplate = (template: Template): string =>
  readFileSync(packageFile(`dist/templates/${template}.html`), 'utf8')

export function renderTemplate(template: Template, title: string, id: string): string {
  // Replacements are functions: in a string, "$&" would be a pattern.
  return readTemplate(template)
    .replace(TITLE_TAG, () => `<title>${escapeHtml(title)}</title>`)
    .replace(ID_TAG, () => `<meta name="synctool-id" content="${escapeHtml(id)}"`)
}
