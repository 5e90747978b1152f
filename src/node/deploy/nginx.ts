import { networkInterfaces } from 'node:os'
import { MAX_ATTACHED_BYTES, MAX_BYTES, MAX_RECOVERY_BYTES } from '../../shared/limits.ts'
import { type Deployment, digest } from './model.ts'
import { corsMaps, errorPages } from './nginx-errors.ts'

export const passwordFile = ({ service }: Deployment): string => `/etc/nginx/${service}.htpasswd`

export const installedSite = ({ machine, service }: Deployment): string =>
  `${machine.sitesFolder}/${service}.conf`

/**
 * The certificate's files, each with the path that nginx is given. nginx reads "$" as a variable and has no
 * escape for it, so it reaches such a file through a symbolic link that the install script makes.
 */
export function certificateFiles({ front, service }: Deployment) {
  if (front.kind !== 'certificate') return []
  const reach = (directive: string, file: string, ending: string) => {
    return { directive, file, path: file.includes('$') ? `/etc/nginx/${service}.${ending}` : file }
  }
  return [reach('ssl_certificate', front.cert, 'crt'), reach('ssl_certificate_key', front.key, 'key')]
}

export function renderNginx(deployment: Deployment): string {
  // Variables are shared by all of nginx's sites, so each site's get a name of their own.
  const prefix = `$st_${digest(`${deployment.service} ${deployment.url} ${deployment.port}`)}`
  const server = [listening(deployment), proxy(deployment, prefix), errorPages(deployment, prefix)]
  const sections = [
    `${corsMaps(deployment, prefix)}\n${proxyMaps(deployment, prefix)}`,
    `server {\n${server.join('\n\n')}\n}`,
    ...redirect(deployment),
  ]
  return `${sections.join('\n\n')}\n`
}

function proxyMaps({ auth, front, name }: Deployment, prefix: string): string {
  const map = (source: string, variable: string, ...rows: string[]) =>
    `map ${source} ${prefix}_${variable} {\n${rows.map((row) => `    ${row};\n`).join('')}}`
  const maps = [map('$http_upgrade', 'connection', '"" close', 'default upgrade')]
  if (auth === 'basic') maps.push(map(`${prefix}_preflight`, 'realm', '1 off', `default "synctool ${name}"`))
  if (front.kind === 'tunnel')
    maps.push(map('$http_x_forwarded_proto', 'scheme', 'https https', 'default $scheme'))
  return maps.join('\n')
}

function listening(deployment: Deployment): string {
  const { front, frontPort, address } = deployment
  const secure = front.kind === 'certificate'
  return indent(1, [
    ...(front.kind === 'tunnel'
      ? [`listen 127.0.0.1:${frontPort};`]
      : listen(`${frontPort}${secure ? ' ssl' : ''}`)),
    `server_name ${address.host};`,
    ...certificateFiles(deployment).map(({ directive, path }) => `${directive} ${quote(path)};`),
    ...(secure ? ['ssl_protocols TLSv1.2 TLSv1.3;'] : []),
    'server_tokens off;',
    bodyLimit(MAX_BYTES),
  ])
}

function proxy(deployment: Deployment, prefix: string): string {
  const { auth, front, port } = deployment
  const tunnel = front.kind === 'tunnel'
  const password = [`auth_basic ${prefix}_realm;`, `auth_basic_user_file ${passwordFile(deployment)};`]
  const passOn = `proxy_pass http://127.0.0.1:${port};`
  const directives = [
    ...(auth === 'basic' ? password : []),
    passOn,
    'proxy_http_version 1.1;',
    'proxy_set_header Host $http_host;',
    'proxy_set_header X-Forwarded-Host $http_host;',
    'proxy_set_header Forwarded "";',
    // Only a tunnel is trusted to say who the visitor is.
    `proxy_set_header X-Forwarded-For ${tunnel ? '$proxy_add_x_forwarded_for' : '$remote_addr'};`,
    `proxy_set_header X-Forwarded-Proto ${tunnel ? `${prefix}_scheme` : '$scheme'};`,
    'proxy_set_header Upgrade $http_upgrade;',
    `proxy_set_header Connection ${prefix}_connection;`,
    '# A live connection is pinged every 25 seconds.',
    'proxy_read_timeout 75s;',
    '# An open tab asks now and then, and an idle tool should write nothing.',
    'location ~ /api/(_files|health)$ {',
    '    access_log off;',
    `    ${passOn}`,
    '}',
    '# A device that brings lost data back sends several states at once.',
    'location ~ /api/sync$ {',
    `    ${bodyLimit(MAX_RECOVERY_BYTES)}`,
    '    proxy_request_buffering off;',
    `    ${passOn}`,
    '}',
    '# Files go through as they arrive. Past their limit, the server says what that is.',
    'location ~ /api/files(/|$) {',
    `    ${bodyLimit(2 * MAX_ATTACHED_BYTES)}`,
    '    proxy_request_buffering off;',
    '    proxy_max_temp_file_size 0;',
    `    ${passOn}`,
    '}',
  ]
  return `    location / {\n${indent(2, directives)}\n    }`
}

/** A site on a port of its own leaves port 80 alone. */
function redirect({ front, address, url }: Deployment): string[] {
  if (front.kind !== 'certificate' || address.port) return []
  const directives = [
    ...listen('80'),
    `server_name ${address.host};`,
    `return 301 ${url.slice(0, -1)}$request_uri;`,
  ]
  return [`server {\n${indent(1, directives)}\n}`]
}

/** Where IPv6 is switched off, nginx refuses to start with an IPv6 address in any site. */
function listen(port: string): string[] {
  const addresses = Object.values(networkInterfaces()).flat()
  const hasIPv6 = addresses.some((address) => address?.family === 'IPv6')
  return [`listen ${port};`, ...(hasIPv6 ? [`listen [::]:${port};`] : [])]
}

const bodyLimit = (bytes: number): string => `client_max_body_size ${bytes / 2 ** 20}m;`

function indent(depth: number, lines: string[]): string {
  return lines.map((line) => '    '.repeat(depth) + line).join('\n')
}

export function quote(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `"${path.replace(/["\\]/g, '\\$&')}"`
}
