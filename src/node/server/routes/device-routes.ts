import type { Pairing, ServerStatus, Token } from '../../../shared/api/owner.ts'
import { Fault } from '../../../shared/fault.ts'
import type { JsonObject } from '../../../shared/json.ts'
import { describeReach, type Reach, reachFor, withPresentNames } from '../../access/reach.ts'
import type { Visitor } from '../auth/sign-in.ts'
import type { RouteContext, Services } from '../context.ts'
import { readObject, sendJson } from '../http/bodies.ts'
import type { ServedTool } from '../serving/served-tool.ts'
import type { Handlers } from './routes.ts'

/** The routes that let devices in and out, by their paths below the owner's API. */
export function deviceRoutes(
  tools: () => ServedTool[],
  { signIn, publicAddress }: Services,
): Record<string, Handlers> {
  const { access } = signIn

  function reachIn({ tools: names = [], readOnly = false }: JsonObject): Reach {
    if (
      Array.isArray(names) &&
      names.every((name) => typeof name === 'string') &&
      typeof readOnly === 'boolean'
    )
      return reachFor(tools(), names, readOnly)
    throw new Fault('bad-request', 'Send {"tools": ["name"], "readOnly": false}.')
  }

  return {
    codes: {
      async POST(c) {
        const { origin = new URL(c.req.url).origin } = c.env.incoming.headers
        const reach = reachIn(await readOptions(c))
        const pairing = access.createCode(publicAddress() ?? `${origin}/`, reach)
        const { encode } = await import('uqr')
        return sendJson(c, {
          ...pairing,
          reach: describeReach(reach),
          qr: encode(pairing.url, { border: 4 }).data,
        } satisfies Pairing)
      },
    },
    tokens: {
      async POST(c) {
        const body = await readObject(c)
        if (typeof body.name !== 'string' || !body.name.trim())
          throw new Fault('bad-request', 'Give the token a name, so that you can tell it in the list.')
        const reach = reachIn(body)
        const answer: Token = { token: access.add(body.name, reach), reach: describeReach(reach) }
        return c.json(answer, 200, { 'Cache-Control': 'no-store' })
      },
    },
    'devices/:id/revoke': {
      POST: (c) => sendJson(c, access.revoke(c.req.param('id') ?? '')),
    },
  }
}

/** What the owner's page shows of devices and tools. A limited device learns of neither. */
export function devicesFor(
  visitor: Visitor,
  tools: ServedTool[],
  { signIn }: Services,
): Pick<ServerStatus, 'isOwner' | 'devices' | 'tools'> {
  if (visitor.reach) return { isOwner: false, devices: [], tools: [] }
  const devices = signIn.access.devices().map((device) => ({
    ...device,
    reach: describeReach(withPresentNames(device.reach, tools)),
    isThisOne: device.id === visitor.id,
  }))
  return { isOwner: true, devices, tools: tools.map(({ tool, title }) => ({ name: tool.name, title })) }
}

async function readOptions(c: RouteContext): Promise<JsonObject> {
  const { 'content-length': length = '0', 'transfer-encoding': encoding } = c.env.incoming.headers
  return length === '0' && !encoding ? {} : readObject(c)
}
