import { randomInt } from 'node:crypto'
import { getExtension } from 'hono/utils/mime'
import { MORE_TYPES, mediaTypeOf, UNKNOWN_TYPE } from '../../io/media-types.ts'

/** The prefix lets an id be found wherever a page has put it, inside a text too. */
const ID = 'file-[a-z0-9]{12}'
const WHOLE_ID = new RegExp(`^${ID}$`)
/** Looks ahead, so that something which only resembles an id cannot swallow the start of one. */
const ANY_ID = new RegExp(`(?=(${ID}))`, 'g')
/** A whole string, as in a reference, or the end of a file's address. */
const SURE_ID = new RegExp(`(?<=")${ID}(?=")|(?<=api/files/)${ID}`, 'g')
const STORED_NAME = new RegExp(`^(${ID})\\.[a-z0-9]+$`)
const SCRATCH_NAME = new RegExp(`^${ID}\\.\\w+\\.tmp$`)

export const isFileId = (text: string): boolean => WHOLE_ID.test(text)
export const newFileId = (): string =>
  `file-${Array.from({ length: 12 }, () => randomInt(36).toString(36)).join('')}`
export const idsIn = (text: string): string[] => Array.from(text.matchAll(ANY_ID), ([, id]) => id as string)
export const sureIdsIn = (json: string): string[] => json.match(SURE_ID) ?? []
/** Nothing for a name that we did not give. */
export const idOfStored = (name: string): string | undefined => STORED_NAME.exec(name)?.[1]
export const isScratch = (name: string): boolean => SCRATCH_NAME.test(name)

/** The media type that a name's extension stands for, without parameters. */
export function typeOfName(name: string): string | undefined {
  return mediaTypeOf(name)?.split(';')[0]
}

/** The name's own extension, unless the type says that the content is something else. */
export function extensionFor(name: string, type: string): string {
  const own = /\.([a-z0-9]{1,10})$/.exec(name.toLowerCase())?.[1]
  const usual = getExtension(type) ?? Object.keys(MORE_TYPES).find((key) => MORE_TYPES[key] === type)
  const isOwnRight = type === UNKNOWN_TYPE || type === 'text/plain' || typeOfName(name) === type
  const extension = isOwnRight ? (own ?? usual) : (usual ?? own)
  // Backups leave out what ends in .tmp.
  return extension && extension !== 'tmp' ? extension : 'bin'
}
