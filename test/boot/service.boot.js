// What an owner does with a deployment, under a running systemd. See `npm run test:boot`.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { boot, RELEASES } from './machine.js'

const INSTALL = 'sudo sh deploy/install.sh'
let machine
const run = async (script, options) => (await machine.run(script, options)).all
const failing = async (script) => {
  const { all, exitCode } = await machine.run(script, { reject: false })
  expect(exitCode, all).not.toBe(0)
  return all
}
const eventually = (script) =>
  expect.poll(() => run(script, { reject: false }), { timeout: 20_000, interval: 300 })
const deploy = (folder, flags = '--domain pi.local') =>
  run(`cd ${folder}; synctool deploy-config ${flags}; ${INSTALL}`)
const installed = () => run('cd /etc; ls systemd/system nginx nginx/conf.d | grep synctool || true')
const tokenFor = (folder) => run(`cd ${folder}; synctool devices add test`)
/** A request through nginx, which prints the answer and then its status. */
const curl = (token, path, flags = '') =>
  `curl -s -w ' %{http_code}' -H 'Host: pi.local' -H 'Authorization: Bearer ${token}' ${flags} http://127.0.0.1/${path}`
const post = (token, path, n) =>
  curl(token, `${path}api/state`, `-H 'Content-Type: application/json' -d '{"state":{"n":${n}}}'`)

beforeAll(async () => {
  machine = await boot()
}, 1_200_000)
afterAll(() => machine?.stop())
afterEach(() =>
  machine.asRoot(`systemctl stop 'synctool-*'; find /etc/systemd/system /etc/nginx -name 'synctool-*' -delete
    systemctl daemon-reload; systemctl restart nginx; rm -rf /home/kim/* /srv/*`),
)

test('one command installs, again changes nothing, and --remove leaves only the data', async () => {
  await run(`synctool new 'my 100% habits' --template habits`)
  const [, code] = /type the code (\S+)\./.exec(await deploy('my*'))
  const paired = await run(
    curl('', 'api/pair', `-H 'Content-Type: application/json' -d '{"code":"${code}"}'`),
  )
  const { token } = JSON.parse(paired.slice(0, -4))
  expect(await run(post(token, '', 1))).toMatch(/ 200$/)
  await run(`cd my*; ${INSTALL}`)
  expect(await run(curl(token, 'api/state'))).toMatch(/"n": ?1/)
  const inSandbox = 'sudo nsenter -m -t $(systemctl show -P MainPID synctool-my-100-habits)'
  expect(await failing(`${inSandbox} touch /home/kim/my*/index.html`)).toContain('Read-only')

  await run(
    `sudo truncate -s 0 /var/log/nginx/access.log; ${curl(token, 'api/_files')}; ${curl(token, 'api/health')}`,
  )
  expect(await run('sudo cat /var/log/nginx/access.log')).toBe('')
  await run(`cd my*; ${INSTALL} --remove; ${INSTALL} --remove`)
  expect([await installed(), await run('cd my*; synctool export')]).toEqual([
    '',
    expect.stringContaining('"n": 1'),
  ])
})

test("a second tool takes over the first one's service, and later ones come and go by themselves", async () => {
  await run('synctool new tools/habits')
  await deploy('tools/habits', '--domain habits.local')
  expect(await run('synctool new tools/budget')).toContain('The installed service does not serve it yet.')
  expect(await deploy('tools')).toMatch(
    /This ends http:..habits.local.*It takes the place of synctool-habits/s,
  )
  expect(await installed()).toBe('synctool-tools.conf\nsynctool-tools.service')
  expect(await failing('cd tools/habits; synctool deploy-config --domain other.local --port 8301')).toContain(
    'Run deploy-config in',
  )

  const token = await tokenFor('tools')
  expect(await run('synctool new tools/reading')).toContain('The running server picks it up')
  await eventually(post(token, 'reading/', 1)).toMatch(/ 200$/)
  await run('rm -rf tools/budget; sudo systemctl restart synctool-tools')
  await eventually(post(token, 'habits/', 2)).toMatch(/ 200$/)
  await run(
    'cd tools/habits; synctool backup ~/h.tar.gz; cd ..; mv habits habits.old; sleep 2; tar xf ~/h.tar.gz',
  )
  await eventually(`${post(token, 'habits/', 3)}; sleep 1; cat tools/habits/data/state.json`).toContain(
    '"n": 3',
  )
  await run('sudo systemctl restart synctool-tools')
  await eventually(post(token, 'habits/', 4)).toMatch(/ 200$/)
})

test.each([
  ['alone in the home folder', '~', '~/habits', ''],
  ['under /srv, with an account of its own', '/srv', '/srv/habits', '--user synctool'],
  ['beside another tool and other things', '~', '~', ''],
])('a tool %s is followed through a restore, a swap and a deletion', async (_, parent, served, flags) => {
  const isAlone = parent !== served
  const [tool, path] = [`${parent}/habits`, isAlone ? '' : 'habits/']
  const synctool = 'sudo node ~/.local/bin/synctool'
  await run(`sudo chown kim /srv; cd ${parent}; synctool new habits; ${isAlone ? '' : 'synctool new budget'}`)
  await deploy(served, `--domain pi.local ${flags}`)
  const addDevice = () => run(`cd ${served}; ${synctool} devices add test`)
  let token = await addDevice()
  const lands = (n) =>
    eventually(`${post(token, path, n)}; sleep 1; sudo cat ${tool}/data/state.json`).toContain(`"n": ${n}`)
  await lands(1)

  await run(
    `cd ${tool}; ${synctool} backup /tmp/h.tar.gz; cd ..; mv habits habits.old; sleep 4; sudo tar xf /tmp/h.tar.gz; sudo rm /tmp/h.tar.gz`,
  )
  await lands(2)
  expect(await run(`sudo cat ${tool}.old/data/state.json`)).toContain('"n": 1')
  await run(`cd ${tool}; sudo cp -r data copy; sudo mv data old; sudo mv copy data`)
  await lands(3)
  await run(`cd ${tool}; ${synctool} devices revoke ${token.slice(0, 8)}`)
  expect(await run(curl(token, `${path}api/state`))).toMatch(/ 401$/)
  await run(`sudo rm -rf ${tool}/data`)
  await eventually(`test -d ${tool}/data; ${curl('', 'api/health')}`).toMatch(/ 200$/)
  token = await addDevice()
  await lands(4)
})

test('a step that fails puts back what was there, and a taken port is refused', async () => {
  await run(
    'synctool new budget; synctool new habits; cd habits; synctool deploy-config --domain habits.local',
  )
  await run(
    `cd budget; synctool deploy-config --domain pi.local --auth basic; printf 'secret\\nsecret\\n' | ${INSTALL}`,
  )
  const budget = "curl -s -w ' %{http_code}' -H 'Host: pi.local' -u kim:secret http://127.0.0.1/api/state"
  expect(await failing(`cd habits; ${INSTALL}`)).toContain(
    'synctool-budget, which serves /home/kim/budget, has port 8300.',
  )
  expect(await failing('cd habits; synctool deploy-config --domain habits.local')).toContain(
    'Use --port 8301.',
  )

  const files =
    'sudo md5sum /etc/systemd/system/synctool-* /etc/nginx/synctool-* /etc/nginx/conf.d/*; stat -c %U budget/data'
  const before = await run(files)
  for (const spoil of [
    "echo 'lisen 1;' >> deploy/budget.nginx.conf",
    "sed -i 's/ serve / swerve /' deploy/budget.service",
  ]) {
    const again = `cd budget; rm -r deploy; synctool deploy-config --domain pi.local --port 8302 --user daemon; ${spoil}`
    expect(await failing(`${again}; ${INSTALL}`)).toContain('What was there before is back.')
    expect(await run(files)).toBe(before)
    await eventually(budget).toMatch(/ 200$/)
  }
  await run('rm -r budget/deploy')
  await deploy('budget', '--domain pi.local --auth basic')
  expect(await run(budget)).toMatch(/ 200$/)
})

test.each(Object.keys(RELEASES))("what %s installed is adopted, with certbot's lines", async (version) => {
  const old = `/opt/${version}/bin/synctool`
  await run(`mkdir tools; cd tools; ${old} new habits; cd habits
    ${old} deploy-config --domain habits.example.com | grep '^  sudo' | grep -v certbot | sh -e
    sudo openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=habits.example.com -keyout /srv/k.pem -out /srv/c.pem
    sudo certbot install -n --nginx --redirect -d habits.example.com --key-path /srv/k.pem --cert-path /srv/c.pem --fullchain-path /srv/c.pem`)
  const { code } = JSON.parse(await run(`cd tools/habits; sleep 2; ${old} pair --json`))
  const pairing = `-H 'Content-Type: application/json' -d '{"code":"${code}"}' http://127.0.0.1:8300/api/pair`
  const { token } = JSON.parse(await run(`curl -s ${pairing}`))
  const ask = (url, flags = '') =>
    `curl -sk -w ' %{http_code}' --connect-to ::127.0.0.1: -H 'Authorization: Bearer ${token}' ${flags} ${url}`
  await eventually(
    ask('https://habits.example.com/api/state', `-H 'Content-Type: application/json' -d '{"state":{"n":1}}'`),
  ).toMatch(/ 200$/)

  await deploy('tools/habits', '--domain habits.example.com')
  expect(await run(ask('https://habits.example.com/api/state'))).toMatch(/"n": ?1/)
  await run('synctool new tools/budget')
  await deploy('tools', '--domain habits.example.com')
  expect(await run(ask('https://habits.example.com/habits/api/state'))).toMatch(/"n": ?1/)
  expect(await run(ask('http://habits.example.com/'))).toMatch(/ 301$/)
  expect(await installed()).toBe('synctool-tools.conf\nsynctool-tools.service')
})

test('with --https the plain site stays for the devices that have yet to move, and an update is taken up', async () => {
  await run('synctool new habits')
  await deploy('habits')
  const token = await tokenFor('habits')
  await deploy('habits', '--domain pi.local --https')
  expect(await run(post(token, '', 1))).toMatch(/ 200$/)
  await run('cd .local/lib/node_modules; cp -a synctool new; mv synctool old; mv new synctool; rm -r old')
  await eventually(
    `curl -sk -o /dev/null -w '%{http_code}' -H 'Authorization: Bearer ${token}' https://localhost:8300/synctool.js`,
  ).toBe('200')
})

test('--backup makes one at once, and each night one of every tool, of which it keeps 14', async () => {
  await run('synctool new tools/habits; synctool new tools/budget')
  await deploy('tools', '--domain pi.local --backup ~/backups')
  expect(await run('ls backups')).toMatch(/^budget-.*\nhabits-.*$/)
  expect(await run('systemctl is-active synctool-tools.backup.timer')).toBe('active')
  await run(
    'for night in $(seq 15); do sudo systemctl reset-failed; sudo systemctl start synctool-tools.backup.service; done',
  )
  expect(await run('ls backups | grep -c habits')).toBe('14')
  expect(await deploy('tools')).toContain('There is no nightly backup any more.')
  expect(await installed()).not.toContain('backup')
})
