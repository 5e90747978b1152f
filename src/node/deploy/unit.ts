import { dirname } from 'node:path'
import { SANDBOX_VARIABLE } from '../server/serving/sandbox.ts'
import { pageIn } from '../tools/find-tools.ts'
import { isHiddenBySandbox } from './hidden-folders.ts'
import type { Deployment } from './model.ts'
import { holdsOnlyTools, type Mounts, mountsFor } from './mounts.ts'

const LOOPBACK_ONLY = `# The server talks to this machine only. Its lock is a Unix socket.
IPAddressDeny=any
IPAddressAllow=localhost
RestrictAddressFamilies=AF_INET AF_UNIX`

// No address is barred: a phone that finds the name over IPv6 may well come from a public one.
const ON_THE_NETWORK = `# The server answers the network, and reads this machine's addresses over netlink. Its lock is a Unix socket.
RestrictAddressFamilies=AF_INET AF_INET6 AF_NETLINK AF_UNIX`

const SANDBOX = `# Node needs a refused call to fail rather than kill it, and cannot run under MemoryDenyWriteExecute.
SystemCallArchitectures=native
SystemCallFilter=@system-service
SystemCallFilter=~@privileged @resources
SystemCallErrorNumber=EPERM

CapabilityBoundingSet=
NoNewPrivileges=yes
PrivateDevices=yes
PrivateMounts=yes
PrivateUsers=yes
ProtectClock=yes
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
ProcSubset=pid
LockPersonality=yes
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
RemoveIPC=yes`

/** Two weeks of nights. */
const BACKUPS_KEPT = 14

export function renderUnit(deployment: Deployment): string {
  const { name, front, service } = deployment
  return `[Unit]
Description=synctool: ${name}
After=network.target
StartLimitIntervalSec=0

[Service]
Type=exec
${start(deployment, serveArguments(deployment))}
Restart=on-failure
RestartSec=2
SyslogIdentifier=${service}

# The server ends, and is started again, when a folder that is mounted below has been moved or replaced.
Environment=${SANDBOX_VARIABLE}=${holdsOnlyTools(deployment) ? 'folder' : 'tools'}
${upkeep(deployment)}

${files(mountsFor(deployment))}

${front.kind === 'direct' ? ON_THE_NETWORK : LOOPBACK_ONLY}

${SANDBOX}

[Install]
WantedBy=multi-user.target
`
}

export function renderBackupUnit(deployment: Deployment, backup: string): string {
  const { name, data } = deployment
  const mounts = mountsFor({ ...deployment, backup: undefined })
  const flags = ['--keep', String(BACKUPS_KEPT), ...(data === undefined ? [] : ['--data', data])]
  return `[Unit]
Description=synctool: backup of ${name}

[Service]
Type=oneshot
${start(deployment, ['backup', `${backup}/`, ...flags])}
Nice=10

${files({ ...mounts, written: [...mounts.written, backup] })}

${LOOPBACK_ONLY}

${SANDBOX}
`
}

/** A night that the machine has slept through is made up for. */
export const renderBackupTimer = ({ name }: Deployment): string => `[Unit]
Description=synctool: nightly backup of ${name}

[Timer]
OnCalendar=*-*-* 03:30
RandomizedDelaySec=30min
Persistent=true

[Install]
WantedBy=timers.target
`

function start({ account, folder, runtime }: Deployment, words: string[]): string {
  // This one setting takes no quotes. A last "/" keeps a final space or backslash part of the name.
  const workingDirectory = folder.replaceAll('%', '%%').replace(/[\s\\]$/, '$&/')
  return `User=${account.name}
WorkingDirectory=${workingDirectory}
ExecStart=${command(runtime.node, runtime.bin, ...words)}
UMask=0077`
}

/** In the arguments, but not in the program's path, "$" would start a variable. */
function command(program: string, ...words: string[]): string {
  return [program, ...words.map((text) => text.split('$').join('$$'))].map(word).join(' ')
}

/** A mount needs a folder that is there when the server starts. These two steps run outside the sandbox. */
function upkeep(deployment: Deployment): string {
  const { toolSet, account, dataFolders, data } = deployment
  const tools = toolSet.tools.map((tool) => tool.folder)
  const owner = account.name
  const makeData = `for tool; do cd "$tool" && [ -e index.html ] && [ ! -L data ] && mkdir -p -m 700 data && find data ! -user ${owner} -exec chown -h ${owner}: {} +; done`
  const awaitMissing = `for path; do [ -e "$path" ] || { until [ -e "$path" ]; do sleep 2; done; systemctl restart ${deployment.service}; } & done`
  const { written } = mountsFor(deployment)
  const elsewhere = dataFolders.filter((path) => written.includes(path) && !tools.includes(dirname(path)))
  const awaited = [...(holdsOnlyTools(deployment) ? [] : tools.map(pageIn)), ...elsewhere]
  // "+" lifts most of the sandbox, but not its read-only mounts.
  const step = (script: string, paths: string[]): string =>
    `-+${command('/usr/bin/env', 'nsenter', '--mount', '--target', '1', '/bin/sh', '-c', script, 'sh', ...paths)}`
  return [
    ...(data === undefined
      ? [
          '# A data folder that was deleted is made, and one that was put back is handed over.',
          `ExecStartPre=${step(makeData, tools)}`,
        ]
      : []),
    ...(awaited.length
      ? ['# A tool or a disk that is missing is waited for.', `ExecStartPost=${step(awaitMissing, awaited)}`]
      : []),
  ].join('\n')
}

/** With "-", a path that is missing does not keep the other tools from starting. */
function files({ shown, written, guarded }: Mounts): string {
  const settings = (name: string, paths: string[]): string[] =>
    paths.map((path) => `${name}=${word(`-${path}`)}`)
  return [
    '# It writes only where it says here, and sees nothing else of the home folders.',
    'ProtectSystem=strict',
    'ProtectHome=tmpfs',
    'PrivateTmp=yes',
    ...settings('BindReadOnlyPaths', shown),
    ...settings('BindPaths', written.filter(isHiddenBySandbox)),
    ...settings('ReadWritePaths', written),
    ...settings('ReadOnlyPaths', guarded),
  ].join('\n')
}

function serveArguments({ folder, front, port, auth, url, origins, data }: Deployment): string[] {
  return [
    ...['serve', folder, '--port', String(port)],
    ...(front.kind === 'direct' ? ['--lan', '--https'] : ['--host', '127.0.0.1']),
    ...['--auth', auth === 'basic' ? 'none' : 'pair', '--url', url],
    ...origins.flatMap((origin) => ['--cors', origin]),
    ...(data === undefined ? [] : ['--data', data]),
  ]
}

/** One word of a command or of a list of paths. In the latter, a bare ":" would be a separator. */
function word(text: string): string {
  const escaped = text.replaceAll('%', '%%')
  return /^([\w./@+-]+|https?:[\w./:-]+)$/.test(text) ? text : `"${escaped.replace(/["\\]/g, '\\$&')}"`
}
