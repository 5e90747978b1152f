import { spawn } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { request as httpRequest } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { execa } from 'execa'
import { expect, onTestFinished } from 'vitest'
import { tempFolder } from './cli.js'
import { openFolder, UNPRIVILEGED } from './package-copy.js'
import { findProgram } from './programs.js'

let nextPort = 10_000 + Number(process.env.VITEST_POOL_ID) * 1000 + randomInt(500)

/** A port to write into a config file. It lies below those that the system hands out, so it stays free. */
export async function freePort() {
  for (;;) {
    const port = nextPort++
    const probe = createServer().listen(port, '127.0.0.1')
    const isFree = await once(probe, 'listening').then(Boolean, () => false)
    await once(probe.close(), 'close')
    if (isFree) return port
  }
}

export async function selfSigned(folder = tempFolder()) {
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')]
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=tool.test'
  await execa('openssl', [...request.split(' '), '-keyout', key, '-out', cert])
  return { cert, key, flags: ['--cert', cert, '--key', key] }
}

/** Runs a script in which the facts and the functions at the top of an `install.sh` are known. */
export async function withFactsOf(installScript, script) {
  const [facts] = readFileSync(installScript, 'utf8').split('\nset -eu\n')
  return (await execa('sh', ['-c', `${facts}\n${script}`])).stdout
}

/** A unit's settings, as systemd itself reads them. */
export async function readUnit(file) {
  const copy = join(tempFolder(), 'unit.service')
  copyFileSync(file, copy)
  const { stdout } = await execa('systemd-analyze', ['verify', '--recursive-errors=no', copy], {
    env: { SYSTEMD_LOG_LEVEL: 'debug' },
  })
  const values = (name) =>
    [...stdout.matchAll(new RegExp(`^\\t+${name}: (.*)$`, 'gm'))].map((match) => match[1])
  // systemd shows the command in a shell's quoting, and turns "$$" into "$" only as it starts it.
  const start = /-> ExecStart:\n\t+Command Line: (.*)/.exec(stdout)[1]
  const words = await execa('bash', ['-c', `printf '%s\\n' ${start}`])
  return { values, command: words.stdout.split('\n').map((word) => word.replaceAll('$$', '$')) }
}

/** Starts a program that will listen on `port`, and ends it after the test. */
async function startListener([program, ...args], port, options) {
  const child = spawn(program, args, options)
  const closed = once(child, 'close')
  const stop = async () => {
    child.kill('SIGTERM')
    return (await closed)[0]
  }
  onTestFinished(stop)
  let log = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      log += chunk
    })
  }
  const accepts = () => {
    const socket = connect(port, '127.0.0.1')
    return once(socket, 'connect').then(
      () => Boolean(socket.destroy()),
      () => log || false,
    )
  }
  await expect.poll(accepts).toBe(true)
  return { stop, log: () => log }
}

/** Runs a unit's own `ExecStart`, without root and, like systemd, without the owner's environment. */
export async function startUnit(file) {
  const { command, values } = await readUnit(file)
  const port = Number(command[command.indexOf('--port') + 1])
  return startListener(command, port, { ...UNPRIVILEGED, cwd: values('WorkingDirectory')[0], env: {} })
}

/**
 * Runs nginx with emitted site files, changed only so that it listens on loopback, on the port that `ports`
 * gives in place of each, and finds /etc/nginx in a temporary folder. `passwords` maps file names to passwords.
 */
export async function startNginx(files, { ports = {}, passwords = {}, edit = (site) => site } = {}) {
  const folder = openFolder()
  for (const [name, password] of Object.entries(passwords)) {
    writeFileSync(
      join(folder, name),
      `owner:${(await execa('openssl', ['passwd', '-apr1', password])).stdout}\n`,
    )
  }
  const sites = files
    .map((file) => edit(readFileSync(file, 'utf8')))
    .join('\n')
    .replace(/^ *listen \[::\].*\n/gm, '')
    .replace(/listen (?:127\.0\.0\.1:)?(\d+)/g, (_, port) => `listen 127.0.0.1:${ports[port] ?? port}`)
    .replaceAll('/etc/nginx/', `${folder}/`)
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${folder}/${kind};`,
  )
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; pid ${folder}/pid; error_log stderr warn; events {}
    http { access_log ${folder}/access.log; gzip on; ${temporary.join(' ')}\n${sites}}`,
  )
  const port = Number(/listen 127\.0\.0\.1:(\d+)/.exec(sites)[1])
  const nginx = await startListener(
    [findProgram('nginx'), '-e', 'stderr', '-c', join(folder, 'nginx.conf')],
    port,
  )
  return { port, log: () => nginx.log() + readFileSync(join(folder, 'access.log'), 'utf8') }
}

/** One request to a loopback port, under the name in `url`. Each header of the answer is a list of its values. */
export async function send(url, { method = 'GET', headers, body, port } = {}) {
  const { protocol, host, port: namedPort, pathname, search } = new URL(url)
  const outgoing = (protocol === 'https:' ? httpsRequest : httpRequest)({
    host: '127.0.0.1',
    port: port ?? namedPort,
    path: pathname + search,
    method,
    headers: { host, ...headers },
    agent: false,
    rejectUnauthorized: false,
  })
  // A refused body may be cut off after the answer has come.
  const [answer] = await once(outgoing.on('error', () => {}).end(body), 'response')
  return { status: answer.statusCode, headers: answer.headersDistinct, body: await text(answer) }
}
