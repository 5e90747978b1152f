// A tool's `.synctool/` keeps the page and the README as they were written, for `upgrade` to tell the owner's
// changes from the template's.
import type { Template } from './templates.ts'

declare const SYNCTOOL_VERSION: string

export const VERSION: string = SYNCTOOL_VERSION
export const PRISTINE_PAGE = '.synctool/pristine.html'
export const PRISTINE_README = '.synctool/README.md'

export interface Pristine {
  template: string
  version: string
  page: string
}

export const formatPristine = (template: Template, page: string): string =>
  `<!-- The ${template} template of synctool ${VERSION}, for "synctool upgrade". Do not edit. -->\n${page}`

export function parsePristine(text: string): Pristine | undefined {
  const [header, template, version] = /^<!-- The (\S+) template of synctool (\S+), .*\n/.exec(text) ?? []
  return header && template && version ? { template, version, page: text.slice(header.length) } : undefined
}
