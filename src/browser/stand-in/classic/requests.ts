export interface StateApi {
  get(): string
  /** Returns false for a body that only the server can judge. */
  post(body: unknown): boolean
}

const POSTED = '{"ok":true}'

function isStateUrl(url: unknown): boolean {
  const { host, pathname } = new URL(String(url), document.baseURI)
  return host === location.host && /\/api\/state\/?$/.test(pathname)
}

/** Answers the page's requests for `api/state` on the device, by each of the three ways to make one. */
export function answerStateRequests(api: StateApi): void {
  function answer(method: string, body: unknown): string | undefined {
    if (/^get$/i.test(method)) return api.get()
    return /^post$/i.test(method) && api.post(body) ? POSTED : undefined
  }

  const send = fetch
  window.fetch = async (input, init) => {
    const isRequest = input instanceof Request
    if (!isStateUrl(isRequest ? input.url : input)) return send(input, init)
    // A text is taken before anything is awaited, since the page may be closing.
    const body =
      typeof init?.body === 'string'
        ? init.body
        : await new Request(isRequest ? input.clone() : input, init).text()
    const text = answer(init?.method ?? (isRequest ? input.method : 'GET'), body)
    return text ? new Response(text, { headers: { 'Content-Type': 'application/json' } }) : send(input, init)
  }

  const beacon = navigator.sendBeacon.bind(navigator)
  navigator.sendBeacon = (url, body) => {
    if (!isStateUrl(url)) return beacon(url, body)
    if (body instanceof Blob) void body.text().then((text) => api.post(text) || beacon(url, body))
    return body instanceof Blob || api.post(body) || beacon(url, body)
  }

  const { prototype } = XMLHttpRequest
  const { open, send: sendOpened } = prototype
  const opened = new WeakMap<XMLHttpRequest, { method: string; isAsync: boolean }>()
  prototype.open = function (this: XMLHttpRequest, ...args: [string, string | URL, boolean?]) {
    if (isStateUrl(args[1])) opened.set(this, { method: args[0], isAsync: args[2] !== false })
    else opened.delete(this)
    Reflect.apply(open, this, args)
  }
  prototype.send = function (body) {
    const request = opened.get(this)
    const text = request && answer(request.method, body)
    if (text) open.call(this, 'GET', `data:application/json,${encodeURIComponent(text)}`, request.isAsync)
    sendOpened.call(this, text ? null : body)
  }
}
