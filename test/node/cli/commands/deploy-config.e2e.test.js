import {
  appendFileSync,
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { execa } from 'execa'
import { describe, expect, test } from 'vitest'
import { inspectMachine } from '../../../../src/node/deploy/machine.ts'
import { BIN, ROOT, serve, synctool, tempFolder } from '../../../support/cli.js'
import { freePort, readUnit, selfSigned, withFactsOf } from '../../../support/deployment.js'
import { copyPackage, openFolder, UNPRIVILEGED } from '../../../support/package-copy.js'
import { findProgram } from '../../../support/programs.js'
import { inTerminal, KEYS } from '../../../support/terminal.js'

const PAGE = '<meta name="synctool-id" content="test-1">'
const DOMAIN = ['--domain', 'habits.example.com']
const toolFolder = (name = 'habits') => join(openFolder({ [`${name}/index.html`]: PAGE }), name)
const deploy = (cwd, flags = DOMAIN, options = {}) =>
  synctool(['deploy-config', ...flags], { cwd, ...options })
const unitFile = (folder) => join(folder, 'deploy/habits.service')
const nginxFile = (folder) => join(folder, 'deploy/habits.nginx.conf')
const read = (file) => readFileSync(file, 'utf8')

describe('the unit', () => {
  test('with no flags, serves the tool on loopback under the host name, from the folder above too', async () => {
    const folder = toolFolder()
    expect((await deploy(join(folder, '..'), [])).exitCode).toBe(0)
    const { command, values } = await readUnit(unitFile(folder))
    expect(command.slice(0, -1).slice(2).join(' ')).toBe(
      `serve ${folder} --port 8300 --host 127.0.0.1 --auth pair --url`,
    )
    expect(new URL(command.at(-1)).host).toBe(hostname().toLowerCase())
    expect(values('Restart')).toEqual(['on-failure'])
    expect(values('User')).toEqual([expect.not.stringMatching(/^(root|0)$/)])
    expect(read(nginxFile(folder))).toContain(`server_name ${hostname().toLowerCase()};`)
  })

  test('passes verification and scores 1.2 or lower', async () => {
    const folder = toolFolder()
    await deploy(folder)
    const verified = await execa('systemd-analyze', ['verify', '--recursive-errors=no', unitFile(folder)], {
      all: true,
    })
    expect(verified.all).toBe('')
    const { stdout } = await execa('systemd-analyze', ['security', '--offline=true', unitFile(folder)])
    expect(Number(/exposure level.*: ([\d.]+)/.exec(stdout)[1])).toBeLessThanOrEqual(1.2)
  })

  test.each([`my 100%h $HOME \${x}`, `a:b "c" 'd' \\n é;`, 'ends in a space '])(
    'gives systemd the path %j unchanged, and the shell too',
    async (name) => {
      const folder = toolFolder(name)
      const out = join(tempFolder(), name)
      const { exitCode } = await deploy(folder, [...DOMAIN, '--out', out, '--check'])
      expect(exitCode).toBe(0)
      const file = join(
        out,
        readdirSync(out).find((entry) => entry.endsWith('.service')),
      )
      const { command, values } = await readUnit(file)
      const data = join(folder, 'data')
      expect(command[3]).toBe(folder)
      expect(values('WorkingDirectory')).toEqual([folder])
      expect(values('ReadWritePaths')).toEqual([`-${data}`])
      expect(values('BindPaths')).toEqual([`-${data}:${data}:rbind`])
      expect(values('BindReadOnlyPaths')).toContain(`-${folder}:${folder}:rbind`)

      const show = 'own() { printf "%s\\n" "$1"; }; prepare; own "$unit_file"'
      expect(await withFactsOf(join(out, 'install.sh'), show)).toBe(`${data}\n${file}`)
    },
  )

  test('serves several tools, may write the data of each, and does not see what lies beside them', async () => {
    const folder = join(
      openFolder({ 'tools/a/index.html': PAGE, 'tools/b/index.html': PAGE, 'tools/tax.pdf': '' }),
      'tools',
    )
    const data = join(tempFolder(), 'kept')
    await deploy(folder, [...DOMAIN, '--data', data, '--cors', '*', '--cors', 'HTTPS://App.example.com/'])
    const { command, values } = await readUnit(join(folder, 'deploy/tools.service'))
    expect(command[3]).toBe(folder)
    expect(command.slice(-6)).toEqual(['--cors', '*', '--cors', 'https://app.example.com', '--data', data])
    expect(values('ReadWritePaths')).toEqual([`-${data}/a -${data}/b`])
    const mounted = values('BindReadOnlyPaths').map((mount) => mount.slice(1).split(':')[0])
    expect(mounted.filter((path) => path.startsWith(folder))).toEqual([`${folder}/a`, `${folder}/b`])
  })

  test('has a folder of tools alone mounted whole, but for what root or git will run', async () => {
    const folder = join(openFolder({ 'tools/a/index.html': PAGE, 'tools/b/index.html': PAGE }), 'tools')
    const backups = join(folder, 'backups')
    await deploy(folder, [...DOMAIN, '--backup', backups])
    const { values } = await readUnit(join(folder, 'deploy/tools.service'))
    expect(values('ReadWritePaths')).toEqual([`-${folder}`])
    expect(values('ReadOnlyPaths')).toEqual([`-${folder}/deploy -${folder}/.git -${backups}`])
    const nightly = await readUnit(join(folder, 'deploy/tools.backup.service'))
    expect(nightly.command.slice(2)).toEqual(['backup', `${backups}/`, '--keep', '14'])
    await execa('systemd-analyze', [
      'verify',
      '--recursive-errors=no',
      join(folder, 'deploy/tools.backup.timer'),
    ])
  })

  test.each([
    ["npx's cache", { modules: '.npm/_npx/0a1b/node_modules' }, '.npm'],
    [
      'nvm',
      {
        node: '.nvm/versions/node/v20/bin/node',
        modules: '.nvm/versions/node/v20/lib/node_modules',
        nested: true,
      },
      '.nvm',
    ],
  ])('still starts after the copy in %s is removed', async (_, layout, removed) => {
    const folder = toolFolder()
    const installed = copyPackage(layout)
    // The second run replaces the copy of the first, as an update does.
    await installed.run(['deploy-config', ...DOMAIN], { cwd: folder })
    expect((await installed.run(['deploy-config', ...DOMAIN], { cwd: folder })).stdout).toMatch(/^Copied /m)
    rmSync(join(installed.folder, removed), { recursive: true })

    expect(read(unitFile(folder))).not.toContain(removed)
    const [node, bin] = (await readUnit(unitFile(folder))).command
    expect((await execa(node, [bin, 'export'], { cwd: folder })).stdout).toBe('{}')
  })

  test("shows Homebrew's Node its libraries, and starts it by the link that outlasts an upgrade", async () => {
    const folder = toolFolder()
    const installed = copyPackage({ node: '.linuxbrew/Cellar/node/24.1.0/bin/node' })
    const prefix = join(installed.folder, '.linuxbrew')
    mkdirSync(join(prefix, 'opt'))
    symlinkSync('../Cellar/node/24.1.0', join(prefix, 'opt/node'))
    await installed.run(['deploy-config', ...DOMAIN], { cwd: folder })
    const { command, values } = await readUnit(unitFile(folder))
    expect(command[0]).toBe(join(prefix, 'opt/node/bin/node'))
    expect(values('BindReadOnlyPaths')).toContain(`-${prefix}:${prefix}:rbind`)
  })
})

describe('the printed steps', () => {
  test("give Tailscale the domain's port", async () => {
    const { stdout } = await deploy(toolFolder(), ['--domain', 'pi.tail1234.ts.net:8443', '--tunnel'])
    expect(stdout).toContain('tailscale serve --bg --https=8443 http://127.0.0.1:18300')
  })

  test('are one command, and offer no certificate for a local name', async () => {
    const folder = toolFolder()
    const { stdout } = await deploy(folder, ['--domain', 'pi.local'])
    expect(stdout.match(/^ {2}sudo .*/gm)).toEqual(['  sudo sh deploy/install.sh'])
    expect(stdout).toContain('certbot cannot serve http://pi.local/, so it stays plain HTTP')
    const { stderr } = await execa('sh', ['deploy/install.sh'], {
      cwd: folder,
      reject: false,
      ...UNPRIVILEGED,
    })
    expect(stderr).toBe('Run it as root: sudo sh deploy/install.sh')
  })

  test('come with a note on what would stop them from working', async () => {
    const folder = toolFolder()
    chmodSync(folder, 0o700)
    const flags = [
      '--domain',
      `${'long.'.repeat(9)}example.com`,
      '--user',
      'synctool-test',
      '--cert',
      'c.pem',
      '--key',
      'k.pem',
    ]
    const { stdout } = await deploy(folder, flags)
    expect(stdout).toContain(`synctool-test may be unable to read ${folder}. Allow it: chmod o+rX ${folder}`)
    expect(stdout).toContain(`${folder}/c.pem does not exist yet`)
    expect(stdout).toContain(`${folder}/k.pem lies among the files that the tool serves`)
    expect(stdout).toContain('server_names_hash_bucket_size')
  })
})

test("a port that another server has is refused, and the tool's own server is not in the way", async () => {
  const folder = toolFolder()
  const { port } = await serve(folder, { port: await freePort() })
  const flags = [...DOMAIN, '--port', String(port)]
  expect((await deploy(toolFolder(), flags)).stderr).toMatch(
    `Port ${port} is taken by another program. Use --port`,
  )
  expect((await deploy(folder, flags)).exitCode).toBe(0)
})

describe('running it again', () => {
  test('replaces files that nobody changed', async () => {
    const folder = toolFolder()
    await deploy(folder)
    await deploy(folder, [...DOMAIN, '--port', '8400'])
    expect(read(unitFile(folder))).toContain('--port 8400')
    expect(read(nginxFile(folder))).toContain('proxy_pass http://127.0.0.1:8400;')
  })

  test('keeps a changed file, and writes neither file if they would then disagree', async () => {
    const folder = toolFolder()
    await deploy(folder)
    appendFileSync(nginxFile(folder), '# mine\n')
    const before = [unitFile(folder), nginxFile(folder)].map(read)
    expect((await deploy(folder)).stdout).toContain(`Kept ${nginxFile(folder)}, with your changes`)
    const { stderr, exitCode } = await deploy(folder, [...DOMAIN, '--port', '8400'])
    expect(stderr).toContain(`${nginxFile(folder)} was changed by hand, so nothing was written`)
    expect(exitCode).toBe(1)
    expect([unitFile(folder), nginxFile(folder)].map(read)).toEqual(before)
  })

  test('does not overwrite a file that the owner wrote', async () => {
    const folder = toolFolder()
    mkdirSync(join(folder, 'deploy'))
    writeFileSync(unitFile(folder), '[Service]\n')
    expect((await deploy(folder)).exitCode).toBe(1)
    expect(read(unitFile(folder))).toBe('[Service]\n')
  })
})

describe('--check', () => {
  test('needs no root, even for port 80', async () => {
    const folder = toolFolder()
    chmodSync(folder, 0o777)
    const { stdout } = await copyPackage().run(['deploy-config', ...DOMAIN, '--check'], {
      cwd: folder,
      ...UNPRIVILEGED,
    })
    expect(stdout).toMatch(
      /nginx -t: passed\nsystemd-analyze verify: passed\nsystemd-analyze security: passed \(exposure \d/,
    )
  })

  test('works with an nginx that has no -e, as before 1.19.5', async () => {
    const refusesE = `case " $* " in *" -e "*) echo 'nginx: invalid option: "e"' >&2; exit 1;; esac`
    const old = tempFolder({ nginx: `#!/bin/sh\n${refusesE}\nexec ${findProgram('nginx')} -e stderr "$@"\n` })
    chmodSync(join(old, 'nginx'), 0o755)
    const { stdout } = await deploy(toolFolder(), [...DOMAIN, '--check'], { env: { PATH: old } })
    expect(stdout).toContain('nginx -t: passed')
  })

  test('fails on a name that nginx refuses beside another site, and passes one a letter shorter', async () => {
    const { nameBucket, pointerBytes } = inspectMachine()
    const check = (length) =>
      deploy(toolFolder(), ['--domain', `${'a'.repeat(length - 12)}.example.com`, '--check'])
    const longest = nameBucket - 2 * pointerBytes - 2
    expect((await check(longest)).exitCode).toBe(0)
    expect((await check(longest + 1)).stderr).toMatch(/nginx -t failed: .*server_names_hash_bucket_size \d+;/)
  })

  test('says what it could not run', async () => {
    const { stdout, exitCode } = await deploy(toolFolder(), [...DOMAIN, '--check'], {
      env: { PATH: tempFolder() },
    })
    expect(stdout).toContain('systemd-analyze verify: not run (systemd-analyze is not installed)')
    expect(exitCode).toBe(0)
  })

  test.each([
    [nginxFile, 'lisen 81;\n', /nginx -t failed: unknown directive "lisen" in .*habits\.nginx\.conf:\d+/],
    [unitFile, 'WantedBuy=x\n', /systemd-analyze verify failed: .*habits\.service:\d+: Unknown key/],
  ])('fails on a mistake in the file that %o names', async (fileOf, mistake, message) => {
    const folder = toolFolder()
    await deploy(folder)
    appendFileSync(fileOf(folder), mistake)
    const { stdout, stderr, exitCode } = await deploy(folder, [...DOMAIN, '--check'])
    expect(stderr).toMatch(message)
    expect(stdout).not.toContain('sudo')
    expect(exitCode).toBe(1)
  })

  test.each([`my "certs" 100% \\t;#`, 'certs $host'])(
    'loads a certificate from the folder %j',
    async (name) => {
      const { flags } = await selfSigned(join(tempFolder({ [`${name}/.keep`]: '' }), name))
      const folder = toolFolder()
      const { stdout } = await deploy(folder, [...DOMAIN, ...flags, '--check'])
      expect(stdout).toContain('nginx -t: passed')
      const links = await withFactsOf(
        join(folder, 'deploy/install.sh'),
        'own() { :; }; ln() { echo "$2"; }; prepare',
      )
      expect(links).toBe(name.includes('$') ? [flags[1], flags[3]].join('\n') : '')
    },
  )

  test('fails on a certificate that nginx cannot load', async () => {
    const { cert } = await selfSigned()
    const { stderr } = await deploy(toolFolder(), [...DOMAIN, '--cert', cert, '--key', BIN, '--check'])
    expect(stderr).toContain('nginx -t failed: cannot load certificate key')
  })
})

test.each([
  [['--domain', 'a.com; return 200'], /is not a domain/],
  [['--user', 'me\nExecStartPre=/bin/true'], /"me\\u000aExecStartPre.* is not an account name/],
  [['--user', '0'], /is not an account name/],
  [['--user', 'root'], /must not run as root/],
  [['--cors', 'https://a.com";'], /is not a web address/],
  [['--cors', 'https://$host'], /is not a web address/],
  [['--port', '80'], /Only root may listen on port 80/],
  [['--port', '8300;'], /is not a port/],
  [['--domain', 'a.com:8300'], /cannot share port 8300/],
  [['--cert', 'a.pem'], /Add --key/],
  [['--cert', 'a.pem', '--key', 'b.pem', '--tunnel'], /either --tunnel, or --cert/],
  [['--cert', 'a\n.pem', '--key', 'b.pem'], /control character/],
  [['--backup', 'backups'], /would be lost with it/],
  [['--backup', '/no/such/disk'], /Is its disk mounted/],
  [['--data', '..'], /holds more than a tool's data/],
  [['--data', join(ROOT, 'src')], /holds more than a tool's data/],
])('the flags %j are refused in one line, and nothing is written', async (flags, message) => {
  const folder = toolFolder()
  const { stdout, stderr, exitCode } = await deploy(folder, flags)
  expect(stderr).toMatch(message)
  expect(stderr).toMatch(/^synctool: [^\n]+$/)
  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 1 })
  expect(readdirSync(folder)).toEqual(['index.html'])
})

describe('on a terminal', () => {
  test('it asks for the domain until it gets one', async () => {
    const folder = toolFolder()
    const terminal = inTerminal(['deploy-config'], { cwd: folder })
    await terminal.shows('Which domain')
    terminal.type(`Habits.example.com;${KEYS.enter}`)
    await terminal.shows('is not a domain')
    terminal.type(`\x7f${KEYS.enter}`)
    expect((await terminal.ended()).exitCode).toBe(0)
    expect(read(nginxFile(folder))).toContain('server_name habits.example.com;')
  })

  test.each(['ctrlC', 'escape'])('%s cancels the question', async (key) => {
    const folder = toolFolder()
    const terminal = inTerminal(['deploy-config'], { cwd: folder })
    await terminal.shows('Which domain')
    terminal.type(KEYS[key])
    expect(await terminal.ended()).toMatchObject({ exitCode: 1, text: expect.stringContaining('Cancelled') })
    expect(existsSync(join(folder, 'deploy'))).toBe(false)
  })
})
