import { warn } from './output.ts'

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
}

export async function openBrowser(url: string): Promise<void> {
  const [program = '', ...args] = OPENERS[process.platform] ?? ['xdg-open']
  const { execa } = await import('execa')
  // Detached, because the opener may become the browser, which must outlive the server.
  const { failed } = await execa(program, [...args, url], { stdio: 'ignore', detached: true, reject: false })
  if (failed) warn(`Could not open a browser with ${program}. Open ${url} yourself.`)
}
