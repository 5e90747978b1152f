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
