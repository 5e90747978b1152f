import { readFileSync } from 'node:fs'
import { join } from 'node:path'

/** What differs between Linux machines and decides whether a deployment starts. */
export interface Machine {
  /** Whether SELinux is enforcing. */
  hasSelinux: boolean
  isLxc: boolean
  /** Where nginx's sites go. */
  sitesFolder: string
  /** Whether nginx.conf loads that folder. Arch's loads none. */
  includesSites: boolean
  /** nginx's `server_names_hash_bucket_size`, which limits the length of a site's name. */
  nameBucket: number
  pointerBytes: number
}

const USUAL_SITES_FOLDER = '/etc/nginx/conf.d'

/** Reads the system below `root`. What cannot be read is taken to be as on Debian. */
export function inspectMachine(root = '/', architecture: string = process.arch): Machine {
  const read = (path: string): string | undefined => {
    try {
      return readFileSync(join(root, path), 'utf8').trim()
    } catch {
      return undefined
    }
  }
  const config = read('/etc/nginx/nginx.conf')?.replace(/#.*/g, '')
  const included = config === undefined ? USUAL_SITES_FOLDER : includedFolder(config)
  const sitesFolder = included ?? USUAL_SITES_FOLDER
  const setBucket = /server_names_hash_bucket_size\s+(\d+)/.exec(config ?? '')?.[1]
  return {
    hasSelinux: read('/sys/fs/selinux/enforce') === '1',
    isLxc: /^lxc/.test(read('/run/systemd/container') ?? ''),
    sitesFolder,
    includesSites: included !== undefined,
    // nginx's default is a line of the processor's cache.
    nameBucket: Number(setBucket ?? (architecture === 'arm' ? 32 : 64)),
    pointerBytes: ['arm', 'ia32'].includes(architecture) ? 4 : 8,
  }
}

/** The folder of sites that the http block loads: the usual one, if it is among them. */
function includedFolder(config: string): string | undefined {
  const http = config.slice(Math.max(0, config.search(/\bhttp\s*\{/)))
  const folders = [...http.matchAll(/\binclude\s+"?([\w./-]+)\/\*(?:\.conf)?"?\s*;/g)]
    .map(([, folder = '']) => (folder.startsWith('/') ? folder : `/etc/nginx/${folder}`))
    .filter((folder) => /\/(conf\.d|http\.d|vhosts\.d|sites-enabled)$/.test(folder))
  return folders.includes(USUAL_SITES_FOLDER) ? USUAL_SITES_FOLDER : folders[0]
}
