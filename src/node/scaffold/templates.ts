import { readFileSync } from 'node:fs'
import { Fault } from '../../shared/fault.ts'
import { packageFile } from '../io/package-files.ts'
import { escapeHtml } from './text.ts'

export const TEMPLATES = {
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

/** Reads the `--template` flag. A mistyped one is an error, never the default. */
export async function parseTemplate(text: string): Promise<Template> {
  const template = templateNamed(text)
  if (template) return template
  const { closestMatch } = await import('leven')
  const typed = text.toLowerCase()
  const meant =
    closestMatch(typed, TEMPLATE_NAMES, { maxDistance: 2 }) ??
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
