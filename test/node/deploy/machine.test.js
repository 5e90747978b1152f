// Other systems, as their files show them: the tests run on none of these.
import { expect, test } from 'vitest'
import { cautions } from '../../../src/node/deploy/cautions.ts'
import { renderFacts } from '../../../src/node/deploy/install.ts'
import { inspectMachine } from '../../../src/node/deploy/machine.ts'
import { tempFolder } from '../../support/cli.js'

const CONFIG = 'etc/nginx/nginx.conf'
const DEBIAN = {
  [CONFIG]: 'http {\n # server_names_hash_bucket_size 128;\n include /etc/nginx/conf.d/*.conf;\n}',
  'etc/nginx/conf.d/.keep': '',
}

function adviceOn(files, { architecture = 'x64', host = 'a.example.com', ...rest } = {}) {
  const deployment = {
    machine: inspectMachine(tempFolder(files), architecture),
    address: { host },
    front: { kind: 'certbot' },
    account: { name: 'me', uid: 1000 },
    service: 'synctool-a',
    folder: tempFolder({ 'index.html': '' }),
    runtime: { node: '/usr', tree: '/usr', bin: '/usr' },
    dataFolders: ['/srv/a/data'],
    unitFile: 'a.service',
    nginxFile: 'a.conf',
    ...rest,
  }
  const toolSet = { tools: [{ folder: deployment.folder }] }
  const notes = cautions({ ...deployment, toolSet: { tools: [] } }).join('\n')
  return { notes, commands: renderFacts({ ...deployment, toolSet }) }
}

test('Debian, with nginx or before it, needs nothing more', () => {
  for (const files of [DEBIAN, {}, { ...DEBIAN, 'sys/fs/selinux/enforce': '0' }]) {
    const { notes, commands } = adviceOn(files)
    expect(notes).toBe('')
    expect(commands).not.toMatch(/setsebool/)
  }
})

test('under SELinux nginx is allowed to connect, and told of a port that it may not take', () => {
  const files = { ...DEBIAN, 'sys/fs/selinux/enforce': '1' }
  expect(adviceOn(files).commands).toContain('setsebool -P httpd_can_network_connect 1')
  expect(adviceOn(files, { front: { kind: 'tunnel' }, frontPort: 18300 }).notes).toContain('-p tcp 18300')
})

test('in an LXC container the note names nesting', () => {
  expect(adviceOn({ ...DEBIAN, 'run/systemd/container': 'lxc\n' }).notes).toMatch(/226\/NAMESPACE.*nesting/)
})

test('the site goes where nginx.conf looks, or the note gives the line that makes it look', () => {
  const arch = adviceOn({
    [CONFIG]: 'include modules.d/*.conf;\nhttp {\n include mime.types;\n # include conf.d/*.conf;\n}',
  })
  expect(arch.notes).toContain('Add "include /etc/nginx/conf.d/*.conf;"')
  expect(arch.commands).toContain("sites='/etc/nginx/conf.d'")
  const own = adviceOn({ [CONFIG]: 'include conf.d/*.conf;\nhttp { include sites-enabled/*; }' })
  expect(own.notes).toBe('')
  expect(own.commands).toContain("sites='/etc/nginx/sites-enabled'")
})

test.each([
  ['x64', DEBIAN, 46, 128],
  ['arm', DEBIAN, 22, 64],
  ['x64', { [CONFIG]: 'http { server_names_hash_bucket_size 128; include conf.d/*.conf; }' }, 110, 256],
])('on %s a name is too long from where the bucket ends', (architecture, files, longest, needed) => {
  const notesFor = (length) => adviceOn(files, { architecture, host: 'a'.repeat(length) }).notes
  expect(notesFor(longest)).toBe('')
  expect(notesFor(longest + 1)).toContain(`server_names_hash_bucket_size ${needed};`)
})
