import { join } from 'node:path'
import { Fault } from '../../../shared/fault.ts'
import { PRISTINE_PAGE, parsePristine, VERSION } from '../pristine.ts'
import { readTemplate, TEMPLATE_NAMES, type Template, templateNamed } from '../templates.ts'
import { firstReleasePage } from './first-release.ts'
import { withIdentityOf } from './identity.ts'
import { readText } from './text-file.ts'

/** The template that was last written beside the page, for the owner to finish by hand. */
export const OFFERED_PAGE = '.synctool/offered.html'

/** Where a page came from. Both pages carry the tool's title and id. */
export interface Origin {
  template: Template
  /** The page before the owner changed it. Not known of a changed 0.1.0 page. */
  base: string | undefined
  today: string
}

/** Undefined for a page that is the owner's own work. */
export function originOf(folder: string, page: string): Origin | undefined {
  const origin = findOrigin(folder, page)
  // The blank template is there to be written over.
  return origin?.template === 'blank' && origin.base !== page ? undefined : origin
}

function findOrigin(folder: string, page: string): Origin | undefined {
  const first = firstReleasePage(page)
  if (first) return originFrom(first.template, first.isChanged ? undefined : page, page)
  const recorded =
    readOrigin(join(folder, PRISTINE_PAGE), page) ?? readOrigin(join(folder, OFFERED_PAGE), page)
  if (recorded) return recorded
  // With no record, only a page that is one of today's templates is known.
  return TEMPLATE_NAMES.map((template) => originFrom(template, page, page)).find(
    ({ today }) => today === page,
  )
}

export function readOrigin(path: string, page: string): Origin | undefined {
  const text = readText(path)
  if (text === undefined) return undefined
  const pristine = parsePristine(text)
  if (pristine && pristine.version.localeCompare(VERSION, 'en', { numeric: true }) > 0) {
    throw new Fault(
      'newer-tool',
      `${path} is from synctool ${pristine.version}, and this is ${VERSION}. Install the newer one.`,
    )
  }
  const template = templateNamed(pristine?.template ?? '')
  if (!pristine || !template) {
    throw new Fault(
      'bad-pristine',
      `${path} is damaged. Restore it, or delete it to keep the page as it is for good.`,
    )
  }
  return originFrom(template, withIdentityOf(page, pristine.page), page)
}

function originFrom(template: Template, base: string | undefined, page: string): Origin {
  return { template, base, today: withIdentityOf(base ?? page, readTemplate(template)) }
}
