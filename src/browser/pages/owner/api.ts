export interface Device {
  id: string
  name: string
  lastSeen: string
  reach: string
  isThisOne: boolean
}

export interface ServerStatus {
  title: string
  rev: number
  connected: number
  failure?: string
  notices: string[]
  pairing: boolean
  readOnly: boolean
  isOwner: boolean
  devices: Device[]
  tools: { name: string; title: string }[]
}

export interface Revision {
  rev: number
  since?: number
  time: string
  device: string
  summary: string
}

export interface Pairing {
  code: string
  url: string
  qr: boolean[][]
  reach: string
}

export interface Token {
  token: string
  reach: string
}

export interface ReachChoice {
  tools: string[]
  readOnly: boolean
}

/** GETs `api/<path>`, or POSTs to it if there is a body. Throws the server's own message. */
export async function call<Answer>(path: string, body?: object): Promise<Answer> {
  const request = body && { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) }
  const response = await fetch(`../api/${path}`, request).catch(() => {
    throw new Error('The server cannot be reached.')
  })
  if (response.status === 401) location.reload()
  const answer = await response.json().catch(() => undefined)
  if (response.ok && answer !== undefined) return answer
  throw new Error(answer?.error?.message ?? `The server answered ${response.status}.`)
}
