import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { request as httpRequest } from 'node:http'
import { join } from 'node:path'
import { execa } from 'execa'
import { expect, test } from 'vitest'
import { MAX_ATTACHED_BYTES } from '../../../../src/shared/limits.ts'
import { serve, synctool, tempFolder } from '../../../support/cli.js'
import { fillDisk, request } from '../../../support/http.js'
import { plainTool } from '../../../support/plain-tool.js'

const ORIGIN = 'http://localhost:1'

async function setup() {
  const folder = plainTool()
  const server = await serve(folder)
  const files = join(folder, 'data/files')
  const upload = (query, body, headers) =>
    request(server.port, `/api/files?${query}`, {
      method: 'POST',
      body,
      headers: { Origin: ORIGIN, ...headers },
    })
  const get = (id, headers) => request(server.port, `/api/files/${id}`, { headers })
  return { folder, server, files, upload, get, stored: () => (existsSync(files) ? readdirSync(files) : []) }
}

/** An upload that has sent a part and waits. */
function beginUpload({ port }) {
  const headers = { 'Content-Length': 2e6 }
  const outgoing = httpRequest({ host: '127.0.0.1', port, path: '/api/files', method: 'POST', headers })
  outgoing.on('error', () => {}).write(Buffer.alloc(1e6))
  return outgoing
}

test('a file lies in data/files with its extension, comes back whole or in part, and is in a backup', async () => {
  const { folder, files, upload, get, stored } = await setup()
  const bytes = randomBytes(300_000)
  const reference = (await upload('name=Caf%C3%A9.JPG', bytes)).json()
  expect(reference).toEqual({ file: expect.any(String), name: 'Café.JPG', type: 'image/jpeg', size: 300_000 })
  const name = `${reference.file}.jpg`
  expect(stored()).toEqual([name])
  expect(statSync(join(files, name)).mode & 0o777).toBe(0o600)

  const whole = await get(reference.file)
  expect(whole.headers['content-type']).toBe('image/jpeg')
  expect(whole.bytes.equals(bytes)).toBe(true)
  const part = await get(reference.file, { Range: 'bytes=10-19' })
  expect([part.status, part.bytes]).toEqual([206, bytes.subarray(10, 20)])
  expect((await get(reference.file, { Range: 'bytes=300000-' })).status).toBe(416)
  expect((await get(reference.file, { 'If-None-Match': whole.headers.etag })).status).toBe(304)
  expect((await get(reference.file, { 'X-Forwarded-For': '192.0.2.1' })).status).toBe(401)
  const empty = (await upload('', '')).json()
  expect(await get(empty.file)).toMatchObject({ status: 200, text: '' })

  const out = tempFolder()
  await synctool(['backup', join(out, 'all.tar')], { cwd: folder, reject: true })
  await execa('tar', ['-xf', 'all.tar', '--strip-components=1'], { cwd: out })
  expect(readFileSync(join(out, 'data/files', name)).equals(bytes)).toBe(true)
})

test('no file is served as something that could run as the tool', async () => {
  const { upload, get } = await setup()
  for (const [name, type] of [
    ['a.html', 'text/html'],
    ['a.svg', 'image/svg+xml'],
    ['a.png', 'text/html'],
    ['a.xhtml', ''],
    ['a.xml', 'text/plain'],
    ['a.js', 'text/javascript'],
  ]) {
    const { file } = (await upload(`name=${name}`, '<p>Hello</p>', { 'Content-Type': type })).json()
    const { headers } = await get(file)
    expect(headers['content-security-policy'], name).toMatch(/^sandbox;/)
    expect(headers['content-disposition'], name).toMatch(/^attachment/)
    expect(headers['content-type'], name).not.toContain('javascript')
    expect(headers['x-content-type-options']).toBe('nosniff')
  }
})

test('a refused upload says why to another origin, and leaves nothing', async () => {
  const { server, upload, get, stored } = await setup()
  const tooLarge = Buffer.alloc(MAX_ATTACHED_BYTES + 1)
  const refusals = [
    [await upload('', tooLarge), 413, '64 MiB'],
    [await upload('', tooLarge, { 'Transfer-Encoding': 'chunked' }), 413, '64 MiB'],
    [await upload('id=../state', 'x'), 400, 'no id'],
    [await upload('tool=other', 'x'), 409, 'Another tool'],
    [await upload('', 'x', { 'Content-Type': 'multipart/form-data; boundary=a' }), 415, '--data-binary'],
    [await get('..%2Fstate.json', { Origin: ORIGIN }), 404, 'does not have'],
  ]
  const mend = await fillDisk(server)
  refusals.push([await upload('', randomBytes(1e6)), 500, 'cannot save'])
  await mend()
  for (const [answer, status, text] of refusals) {
    expect([answer.status, answer.json().error.message]).toEqual([status, expect.stringContaining(text)])
    expect(answer.headers['access-control-allow-origin']).toBe(ORIGIN)
  }
  expect(stored()).toEqual([])
})

test('an upload holds no edit up, and leaves nothing when it or the server is cut off', async () => {
  const { folder, server, stored } = await setup()
  const first = beginUpload(server)
  await expect.poll(stored).toHaveLength(1)
  expect((await server.post({ a: 1 })).status).toBe(200)
  first.destroy()
  await expect.poll(stored).toEqual([])

  beginUpload(server)
  await expect.poll(stored).toHaveLength(1)
  await server.stop('SIGKILL')
  await serve(folder)
  await expect.poll(stored).toEqual([])
})

test('a file may be sent twice but never changes, and the server knows which it lacks', async () => {
  const { server, files, upload, get, stored } = await setup()
  const id = 'file-abcdefghijkl'
  for (const body of ['one', 'two']) expect((await upload(`id=${id}&name=a.tmp`, body)).status).toBe(200)
  expect((await upload(`id=${id}`, 'three')).status).toBe(409)
  expect([stored(), (await get(id)).text]).toEqual([[`${id}.bin`], 'one'])
  await server.post({ note: `See api/files/${id}.` })
  expect(await server.get('api/_missing-files')).toEqual([])
  rmSync(files, { recursive: true })
  expect(await server.get('api/_missing-files')).toEqual([id])
  expect((await get(id)).status).toBe(404)
})

test('the server reads no more of a file than a slow reader has taken', async () => {
  const { server, upload, get } = await setup()
  const { file } = (await upload('', Buffer.alloc(MAX_ATTACHED_BYTES))).json()
  const bytesRead = () => Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${server.pid}/io`, 'utf8'))[1])
  const before = bytesRead()
  const slow = httpRequest({ host: '127.0.0.1', port: server.port, path: `/api/files/${file}` }).end()
  await once(slow, 'response')
  // A reading without restraint would have kept pace with this one.
  expect((await get(file)).bytes.length).toBe(MAX_ATTACHED_BYTES)
  expect(bytesRead() - before).toBeLessThan(1.5 * MAX_ATTACHED_BYTES)
  slow.destroy()
})
