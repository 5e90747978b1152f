import { expect, test } from 'vitest'
import { otherNameIn } from '../../../../src/node/server/auth/server-name.ts'

const PROXY = { 'x-forwarded-for': '203.0.113.1' }
const UPSTREAM = { host: '127.0.0.1:8300' }
const otherName = (headers, url = 'https://budget.example/') =>
  otherNameIn({ headers, socket: { remoteAddress: '127.0.0.1', localPort: 8300 } }, new URL(url))

test.each([
  [{ host: 'localhost:8300' }],
  [{ host: 'budget.example' }],
  [{ ...PROXY, host: 'Budget.Example.:443' }],
  [{ ...PROXY, host: 'budget.example' }, 'https://budget.example:8443/'],
  [{ ...PROXY, host: 'budget.example:8443' }, 'https://budget.example:8443/'],
  [{ ...PROXY, host: '[::1]:8080' }, 'http://[::1]:8080/'],
  [{ ...PROXY, ...UPSTREAM }],
  [{ ...UPSTREAM, 'x-forwarded-host': 'budget.example, gateway.internal' }],
  [{ host: 'synctool:80', forwarded: 'for=203.0.113.1;Host="budget.example:443";proto=https' }],
])('%j is under our name', (headers, url) => expect(otherName(headers, url)).toBeUndefined())

test.each([
  [{ host: 'habits.example' }, 'habits.example'],
  [{ host: '192.168.1.2:8300' }, '192.168.1.2:8300'],
  [{ ...PROXY, host: 'habits.example' }, 'habits.example'],
  [{ ...PROXY, host: 'habits.example:8300' }, 'habits.example:8300'],
  [{ ...PROXY, host: 'budget.example:8443' }, 'budget.example:8443'],
  [{ ...PROXY, host: 'pi.local' }, 'pi.local'],
  [{ ...PROXY, host: 'localhost' }, 'localhost'],
  [{ ...PROXY }, ''],
  [{ ...UPSTREAM, 'x-forwarded-host': 'pi.local' }, 'pi.local'],
  [{ ...UPSTREAM, forwarded: 'host=habits.example' }, 'habits.example'],
  [{ ...UPSTREAM, 'x-forwarded-host': 'budget.example, habits.example' }, 'habits.example'],
  [{ host: 'habits.example', 'x-forwarded-host': 'budget.example' }, 'habits.example'],
  [{ host: 'budget.example', 'x-forwarded-host': 'habits.example' }, 'habits.example'],
])('%j is under %j', (headers, name) => expect(otherName(headers)).toBe(name))
