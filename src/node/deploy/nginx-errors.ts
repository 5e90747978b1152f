import { MAX_BYTES } from '../../shared/limits.ts'
import type { Deployment } from './model.ts'

/** The server never serves a path with a dot-folder, so this one hides nothing. */
const ERROR_PATH = '/.nginx-error/'

interface NginxError {
  status: number
  code: string
  message: string
  /** nginx's own numbers for it, where they differ. */
  raisedAs?: string
}

function errors({ service }: Deployment): NginxError[] {
  const seeLog = "See nginx's error log."
  return [
    { status: 400, code: 'bad-request', message: 'nginx could not read the request.' },
    { status: 401, code: 'signed-out', message: 'Sign in with your user name and password.' },
    { status: 403, code: 'forbidden', message: `nginx refused the request. ${seeLog}` },
    { status: 413, code: 'too-large', message: `The request is larger than ${MAX_BYTES / 2 ** 20} MiB.` },
    { status: 431, code: 'headers-too-large', message: 'The headers are too large.', raisedAs: '494' },
    { status: 500, code: 'internal', message: `nginx failed. ${seeLog}` },
    {
      status: 502,
      code: 'bad-gateway',
      message: `nginx cannot reach the server. See: systemctl status ${service}. If it runs, see nginx's error log.`,
    },
    {
      status: 504,
      code: 'gateway-timeout',
      message: `The server did not answer. See: journalctl -u ${service}`,
    },
  ]
}

/** Variables that repeat the server's CORS rule. Keys are patterns, since a long plain key overflows nginx's table. */
export function corsMaps({ origins }: Deployment, prefix: string): string {
  const listed = origins
    .filter((origin) => origin !== '*' && origin !== 'null')
    .map((origin) => `\n    "~^${origin.replace(/[.[\]]/g, '\\$&')} \\S*$" true;`)
  return `# The site's own origin and each listed one may send credentials.
map "$http_origin $http_host" ${prefix}_trusted {
    "~^https?://(\\S+) \\1$" true;${listed.join('')}
}
map "${prefix}_trusted:$http_origin" ${prefix}_origin {
    "~^true:" $http_origin;
    "~^:null$" null;
    default "${origins.includes('*') ? '*' : ''}";
}
# A preflight never carries a password.
map "$http_access_control_request_method $request" ${prefix}_preflight {
    "~^[A-Z]+ OPTIONS " 1;
}`
}

/** Gives nginx's own errors the server's JSON form and CORS headers. The server's answers pass untouched. */
export function errorPages(deployment: Deployment, prefix: string): string {
  const pages = errors(deployment).map(({ status, raisedAs }) => {
    return `    error_page ${raisedAs ?? status} = ${ERROR_PATH}${status};`
  })
  const answers = errors(deployment).map(({ status, code, message }) => {
    const body = JSON.stringify({ error: { code, message, requestId: '$request_id' } }).replaceAll("'", "\\'")
    // Unless its preflight passes, a page on another origin never gets to read why the server is away.
    const preflight = status > 500 ? `\n            if (${prefix}_preflight) { return 204; }` : ''
    return `        location = ${ERROR_PATH}${status} {${preflight}
            return ${status} '${body}';
        }`
  })
  return `    # nginx's own errors, in the form that the server gives its errors.
${pages.join('\n')}
    location ^~ ${ERROR_PATH} {
        internal;
        default_type application/json;
        add_header Access-Control-Allow-Origin ${prefix}_origin always;
        add_header Access-Control-Allow-Credentials ${prefix}_trusted always;
        add_header Access-Control-Allow-Methods $http_access_control_request_method always;
        add_header Access-Control-Allow-Headers $http_access_control_request_headers always;
        add_header Vary Origin always;
        add_header Cache-Control no-store always;
${answers.join('\n')}
    }`
}
