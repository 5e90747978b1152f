import { accessSync, constants, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { codeOf } from '../../shared/fault.ts'
import { longNameAdvice } from './cautions.ts'
import type { Deployment } from './model.ts'
import { certificateFiles, quote } from './nginx.ts'

export interface Check {
  name: string
  outcome: 'passed' | 'failed' | 'not run'
  detail?: string
}

const NGINX_CHECK = 'nginx -t'

/** Tests the written files with the programs that will read them. Needs no root, and installs nothing. */
export function checkDeployment(deployment: Deployment): Promise<Check[]> {
  const nginx = deployment.front.kind === 'direct' ? [] : [checkNginx(deployment)]
  return Promise.all([
    ...nginx,
    // Without this option, an unknown setting is only a warning.
    analyze('verify', '--recursive-errors=no', deployment.unitFile),
    analyze('security', '--offline=true', deployment.unitFile),
  ])
}

async function checkNginx(deployment: Deployment): Promise<Check> {
  const closed = certificateFiles(deployment).find(({ file }) => isForbidden(file))
  if (closed) return { name: NGINX_CHECK, outcome: 'not run', detail: `only root may read ${closed.file}` }

  return inScratchFolder(async (folder) => {
    writeTrialConfig(deployment, folder)
    const { check, output } = await testNginx(join(folder, 'nginx.conf'))
    if (check.outcome !== 'failed') return check
    const lines = output.replaceAll(join(folder, 'site.conf'), () => deployment.nginxFile).split('\n')
    const reason = lines.find((line) => line.includes('[emerg]')) ?? lines[0] ?? ''
    if (reason.includes('server_names_hash'))
      return { ...check, detail: longNameAdvice(deployment).replace(/\.$/, '') }
    return { ...check, detail: reason.replace(/^.*?\[emerg\] (\d+#\d+: )?/, '') }
  })
}

/** Writes the site as `site.conf`, and an `nginx.conf` that loads it, so that any account can test them. */
function writeTrialConfig(deployment: Deployment, folder: string): void {
  const inFolder = (file: string) => quote(join(folder, file))
  const socketOf = (index: number | undefined) => quote(`unix:${join(folder, `${index}.sock`)}`)
  // The test really binds each address, and only root may bind port 80.
  const sockets = new Map<string, number>()
  let site = readFileSync(deployment.nginxFile, 'utf8').replace(
    /^(\s*listen\s+)([^\s;]+)/gm,
    (_, start, address) => {
      if (!sockets.has(address)) sockets.set(address, sockets.size)
      return start + socketOf(sockets.get(address))
    },
  )
  for (const [index, { file, path }] of certificateFiles(deployment).entries()) {
    if (path === file) continue
    symlinkSync(file, join(folder, `${index}.pem`))
    site = site.replace(path, () => inFolder(`${index}.pem`))
  }
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
    .map((kind) => `${kind}_temp_path ${inFolder(kind)};`)
    .join(' ')
  writeFileSync(join(folder, 'site.conf'), site)
  // nginx builds its table of names only where sites share an address, as ours will with a default site.
  const neighbours = [...sockets.values()].map(
    (index) => `server { listen ${socketOf(index)}; server_name _; }`,
  )
  const bucket = `server_names_hash_bucket_size ${deployment.machine.nameBucket};`
  writeFileSync(
    join(folder, 'nginx.conf'),
    `pid ${inFolder('pid')}; error_log stderr; events {}
      http { access_log off; ${temporary} ${bucket} include site.conf; ${neighbours.join(' ')} }`,
  )
}

/** `-e` spares the system's log, which only root may open. Before 1.19.5 nginx lacks it, and only warns of that log. */
async function testNginx(config: string): ReturnType<typeof attempt> {
  const args = ['-t', '-q', '-c', config]
  const result = await attempt(NGINX_CHECK, 'nginx', [...args, '-e', 'stderr'])
  return result.output.includes('invalid option: "e"') ? attempt(NGINX_CHECK, 'nginx', args) : result
}

function analyze(verb: string, option: string, unitFile: string): Promise<Check> {
  return inScratchFolder(async (folder) => {
    // A copy, since systemd-analyze cannot open a unit whose path holds a ":".
    const copy = join(folder, 'synctool-check.service')
    writeFileSync(copy, readFileSync(unitFile))
    const { check, output } = await attempt(`systemd-analyze ${verb}`, 'systemd-analyze', [
      verb,
      option,
      copy,
    ])
    if (/unrecognized option/.test(output))
      return { ...check, outcome: 'not run', detail: 'it needs systemd 250' }
    if (check.outcome === 'failed')
      return { ...check, detail: output.split('\n')[0]?.replace(copy, () => unitFile) }
    const score = /exposure level.*: ([\d.]+)/.exec(output)?.[1]
    return score ? { ...check, detail: `exposure ${score} of 10` } : check
  })
}

async function inScratchFolder(run: (folder: string) => Promise<Check>): Promise<Check> {
  const folder = mkdtempSync(join(tmpdir(), 'synctool-check-'))
  try {
    return await run(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

async function attempt(
  name: string,
  program: string,
  args: string[],
): Promise<{ check: Check; output: string }> {
  // Debian keeps nginx in a folder that is on root's PATH only.
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/usr/local/sbin`, LC_ALL: 'C', SYSTEMD_COLORS: '0' }
  const { execa } = await import('execa')
  const result = await execa(program, args, { env, all: true, reject: false, stdin: 'ignore' })
  const check: Check =
    result.code === 'ENOENT'
      ? { name, outcome: 'not run', detail: `${program} is not installed` }
      : { name, outcome: result.failed ? 'failed' : 'passed' }
  return { check, output: result.all || (result.shortMessage ?? '') }
}

function isForbidden(path: string): boolean {
  try {
    accessSync(path, constants.R_OK)
    return false
  } catch (error) {
    return codeOf(error) === 'EACCES'
  }
}
