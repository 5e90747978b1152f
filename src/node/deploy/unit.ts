import { existsSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isWithin } from '../io/paths.ts'
import { isHiddenBySandbox } from './hidden-folders.ts'
import type { Deployment } from './model.ts'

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

export function renderUnit(deployment: Deployment): string {
  const { name, account, runtime, folder, dataFolders, front } = deployment
  const mounts = [
    ...readPaths(deployment).map((path) => `BindReadOnlyPaths=${word(path)}`),
    ...dataFolders.filter(isHiddenBySandbox).map((path) => `BindPaths=${word(path)}`),
    ...dataFolders.map((path) => `ReadWritePaths=${word(path)}`),
  ]
  // In the arguments, but not in the program's path, "$" would start a variable.
  const command = [runtime.node, ...serveArguments(deployment).map((text) => text.split('$').join('$$'))]
  // This one setting takes no quotes. A last "/" keeps a final space or backslash part of the name.
  const workingDirectory = folder.replaceAll('%', '%%').replace(/[\s\\]$/, '$&/')
  return `[Unit]
Description=synctool: ${name}
After=network.target
StartLimitIntervalSec=0

[Service]
Type=exec
User=${account.name}
WorkingDirectory=${workingDirectory}
ExecStart=${command.map(word).join(' ')}
Restart=on-failure
RestartSec=3
SyslogIdentifier=${deployment.service}
UMask=0077

# The server writes to its data only, and sees nothing else of the home folders.
ProtectSystem=strict
ProtectHome=tmpfs
PrivateTmp=yes
${mounts.join('\n')}

${front.kind === 'direct' ? ON_THE_NETWORK : LOOPBACK_ONLY}

${SANDBOX}

[Install]
WantedBy=multi-user.target
`
}

function serveArguments({ runtime, folder, front, port, auth, url, origins, data }: Deployment): string[] {
  return [
    ...[runtime.bin, 'serve', folder, '--port', String(port)],
    ...(front.kind === 'direct' ? ['--lan', '--https'] : ['--host', '127.0.0.1']),
    ...['--auth', auth === 'basic' ? 'none' : 'pair', '--url', url],
    ...origins.flatMap((origin) => ['--cors', origin]),
    ...(data === undefined ? [] : ['--data', data]),
  ]
}

/** What the server reads from the folders that the sandbox hides. */
function readPaths({ toolSet, folder, runtime }: Deployment): string[] {
  const tools = toolSet.tools.map((tool) => tool.folder)
  // The folder above several tools may be a whole home folder: it is shown only if a link in it is needed.
  const linked = tools.some((tool) => tool !== folder && dirname(tool) !== folder)
  const modules = join(runtime.tree, 'node_modules')
  const needed = new Set([
    ...(linked ? [folder] : []),
    ...tools,
    runtime.node,
    ...runtime.libraries,
    runtime.tree,
    ...(existsSync(modules) ? [realpathSync(modules)] : []),
  ])
  const hidden = [...needed].filter(isHiddenBySandbox)
  return hidden.filter((path) => !hidden.some((other) => other !== path && isWithin(path, other)))
}

/** One word of a command or of a list of paths. In the latter, a bare ":" would be a separator. */
function word(text: string): string {
  const escaped = text.replaceAll('%', '%%')
  return /^([\w./@+-]+|https?:[\w./:-]+)$/.test(text) ? text : `"${escaped.replace(/["\\]/g, '\\$&')}"`
}
