import type { RouteContext } from '../context.ts'

/**
 * A proxy that strips `/habits` sends us `/` for both `/habits/` and `/habits`, and at the latter every relative
 * address in the page misses. Only the browser knows which it asked for, so this script puts it right.
 */
export const ADD_LAST_SLASH = `location.pathname.endsWith('/') || location.replace(location.href.replace(/[?#]|$/, '/$&'))`

const PROXY_HEADER = /^(forwarded$|via$|x-forwarded-)/

/** Whether a browser is opening our root through a proxy. `url` is `--url`. */
export function mayLackLastSlash({ env: { incoming } }: RouteContext, url?: URL): boolean {
  const isProxied = url !== undefined || Object.keys(incoming.headers).some((name) => PROXY_HEADER.test(name))
  return (
    isProxied &&
    /^\/?(\?|$)/.test(incoming.url ?? '') &&
    Boolean(incoming.headers.accept?.includes('text/html'))
  )
}

export const withLastSlash = (url: URL): string => url.href.replace(/\/?$/, '/')
