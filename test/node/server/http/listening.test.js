import { once } from 'node:events'
import { createServer } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { listen } from '../../../../src/node/server/http/listening.ts'
import { pretendPlatform } from '../../../support/platform.js'

test('a port that answers on localhost is taken, though the system would share it', async () => {
  const other = createServer().listen(0, '127.0.0.1')
  onTestFinished(() => other.close())
  await once(other, 'listening')
  pretendPlatform('darwin')
  const sharing = { once() {}, listen: (_port, _host, done) => done() }
  await expect(listen(sharing, other.address().port, undefined)).rejects.toThrow('is taken')
})
