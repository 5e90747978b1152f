// The floor: one route that sends bytes it already holds. Hono comes from the root package, as ours does.
import { readFileSync } from 'node:fs'
import { serve } from '@hono/node-server'
import { Hono } from 'hono'

const bytes = readFileSync('state.json')
const app = new Hono().get(
  '/api/state',
  () => new Response(bytes, { headers: { 'Content-Type': 'application/json' } }),
)
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.argv[2]) })
