// A Debian machine under systemd-nspawn, with no network but its own loopback.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { execa } from 'execa'
import { vi } from 'vitest'
import { ROOT } from '../support/cli.js'

const CACHE = join(tmpdir(), 'synctool-boot')
const PACKAGES =
  'systemd,systemd-sysv,dbus,libpam-systemd,sudo,nginx,curl,apache2-utils,python3-certbot-nginx,python3-cffi-backend,openssl,libatomic1'
export const RELEASES = { '0.1.0': 'da0d19b', '0.2.0': '57f71d7' }

const sh = (script, ...args) => execa('sh', ['-ec', script, 'sh', ...args])

/** Makes a folder once, and keeps it for later runs. */
async function cached(name, make) {
  const folder = join(CACHE, name)
  if (existsSync(folder)) return folder
  rmSync(`${folder}.part`, { recursive: true, force: true })
  mkdirSync(`${folder}.part`, { recursive: true })
  await make(`${folder}.part`)
  renameSync(`${folder}.part`, folder)
  return folder
}

const install = (source, prefix) =>
  sh(
    'cd "$1"; npm install -g --prefix "$2" "$2/$(npm pack --silent --ignore-scripts --pack-destination "$2" | tail -1)"',
    source,
    prefix,
  )

async function installRelease(commit, prefix) {
  const source = join(prefix, 'source')
  await sh(
    'mkdir "$2"; git -C "$1" archive "$3" | tar -x -C "$2"; cd "$2"; npm ci; npm run build',
    ROOT,
    source,
    commit,
  )
  await install(source, prefix)
  rmSync(source, { recursive: true })
}

/** Boots it, with this checkout installed for the account `kim` as the README says, and each release in /opt. */
export async function boot() {
  const debian = await cached('debian', (folder) =>
    execa('debootstrap', ['--variant=minbase', `--include=${PACKAGES}`, 'bookworm', folder]),
  )
  const root = mkdtempSync(join(CACHE, 'machine-'))
  await sh('cp -a "$1/." "$2"; chmod 755 "$2"; cp "$3" "$2/usr/bin/node"', debian, root, process.execPath)
  for (const [version, commit] of Object.entries(RELEASES))
    await sh(
      'cp -a "$1" "$2"',
      await cached(version, (folder) => installRelease(commit, folder)),
      join(root, 'opt', version),
    )
  mkdirSync(join(root, 'home/kim/.local'), { recursive: true })
  await install(ROOT, join(root, 'home/kim/.local'))

  const flags =
    '--boot --private-network --register=no --keep-unit --resolv-conf=off --timezone=off --link-journal=no'
  const container = execa('systemd-nspawn', ['-D', root, ...flags.split(' '), '--console=passive'], {
    reject: false,
  })
  const firstProcess = () =>
    readFileSync(`/proc/${container.pid}/task/${container.pid}/children`, 'utf8').trim()
  const asRoot = (script, options) =>
    execa('nsenter', ['-t', firstProcess(), '-m', '-u', '-i', '-n', '-p', '-r', '-w', 'sh', '-ec', script], {
      extendEnv: false,
      env: { PATH: '/usr/sbin:/usr/bin:/sbin:/bin' },
      all: true,
      ...options,
    })
  // Until the first process has its own root, a command would run on this machine's files.
  await vi.waitUntil(() => existsSync(`/proc/${firstProcess()}/root/opt/0.1.0`), { timeout: 60_000 })
  await vi.waitFor(() => asRoot('systemctl is-active -q multi-user.target'), {
    timeout: 60_000,
    interval: 300,
  })
  await asRoot(`useradd -M -s /bin/sh kim; chown -R kim: /home/kim; chmod 700 /home/kim
    echo 'kim ALL=(ALL) NOPASSWD: ALL' > /etc/sudoers.d/kim; echo "127.0.0.1 localhost $(hostname)" > /etc/hosts`)
  return {
    asRoot,
    /** Runs a script as the owner, in the home folder. */
    run(script, options) {
      const quoted = `'${`cd; PATH=$HOME/.local/bin:$PATH; ${script}`.replaceAll("'", `'\\''`)}'`
      return asRoot(
        `setpriv --reuid kim --regid kim --init-groups env HOME=/home/kim sh -ec ${quoted}`,
        options,
      )
    },
    async stop() {
      await asRoot('systemctl poweroff', { reject: false })
      await container
      rmSync(root, { recursive: true })
    },
  }
}
