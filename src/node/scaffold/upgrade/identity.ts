// The title and the id are the tool's own, and no change to its template.
import { ID_TAG, TITLE_TAG } from '../templates.ts'

const TAGS = [TITLE_TAG, ID_TAG]

/** `page` with the title and the id of `model`, where that has them in the form that `new` writes. */
export function withIdentityOf(model: string, page: string): string {
  return TAGS.reduce((result, tag) => result.replace(tag, (own) => tag.exec(model)?.[0] ?? own), page)
}

export const withoutIdentity = (page: string): string =>
  TAGS.reduce((result, tag) => result.replace(tag, ''), page)
