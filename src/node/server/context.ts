import type { HttpBindings } from '@hono/node-server'
import { type Context, Hono } from 'hono'
import { getPath } from 'hono/utils/url'
import type { SignIn, Visitor } from './auth/sign-in.ts'
import { errorResponse, type Log } from './http/errors.ts'
import type { OriginPolicy } from './http/origins.ts'
import type { CertificateSource } from './tls/certificate.ts'

export interface Env {
  Bindings: HttpBindings
  Variables: { visitor: Visitor }
}
export type App = Hono<Env>
export type RouteContext = Context<Env>

/** The HTTPS that a server speaks itself, on the same port as plain HTTP. */
export interface Https {
  readonly certificate: CertificateSource
  readonly port: number
  /** The name that other devices should use, if they can reach the server. */
  readonly networkName: string | undefined
}

/** What all of one server's routes share. */
export interface Services {
  log: Log
  policy: OriginPolicy
  signIn: SignIn
  https?: Https
  /** The address at which other devices reach the server, where that is not the one in use here. */
  publicAddress(): string | undefined
}

/** An app whose failures are all our JSON errors. A `nested` one lies below the path's first segment. */
export function createApp(log: Log, nested = false): App {
  const app = new Hono<Env>({
    getPath: nested ? (request) => getPath(request).replace(/^\/[^/]*/, '') : getPath,
  })
  app.onError((error) => errorResponse(error, log))
  return app
}
