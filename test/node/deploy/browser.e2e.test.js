import { chownSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { expect, test } from 'vitest'
import { newContext, storeOpened, untilInstalled, untilStatus } from '../../support/browser.js'
import { newTool, readStateFile } from '../../support/cli.js'
import { freePort, selfSigned, startNginx, startUnit, withFactsOf } from '../../support/deployment.js'
import { addNote, expectNotes } from '../../support/notes.js'
import { copyPackage, openFolder, UNPRIVILEGED } from '../../support/package-copy.js'

/** Deploys the tools in `names` over HTTPS: the unit's own command, without root, behind nginx. */
async function deploy(names, flags = []) {
  const parent = join(openFolder(), 'my 100% $tools')
  mkdirSync(parent)
  const installed = copyPackage()
  const folders = await Promise.all(names.map((name) => newTool(name, parent)))
  const host = `tool.test:${await freePort()}`
  const out = openFolder()
  const { stdout } = await installed.run(
    [
      'deploy-config',
      parent,
      '--domain',
      host,
      '--port',
      `${await freePort()}`,
      '--out',
      out,
      ...(await selfSigned()).flags,
      ...flags,
    ],
    { reject: true },
  )
  const [unitFile, nginxFile, installScript] = stdout.match(/(?<=^Wrote ).*/gm)

  await withFactsOf(installScript, 'own() { mkdir "$1"; }; prepare')
  if (UNPRIVILEGED.uid)
    for (const folder of folders) chownSync(join(folder, 'data'), UNPRIVILEGED.uid, UNPRIVILEGED.gid)

  const passwordFile = /auth_basic_user_file \/etc\/nginx\/(.*);/.exec(readFileSync(nginxFile, 'utf8'))?.[1]
  return {
    url: `https://${host}/`,
    folders,
    unitFile,
    server: await startUnit(unitFile),
    nginx: await startNginx([nginxFile], { passwords: passwordFile && { [passwordFile]: 'open sesame' } }),
    /** Pairs as the install script does. */
    async pair() {
      const text = stripVTControlCharacters(await withFactsOf(installScript, 'pair'))
      return { url: /or open (\S+)/.exec(text)[1], code: /type the code (\S+)\./.exec(text)[1] }
    },
  }
}

async function openPage(context, url) {
  const page = await context.newPage()
  await page.goto(url)
  return page
}

const SIGN_INS = {
  async pair({ pair }) {
    const { url } = await pair()
    return { page: await openPage(await newContext(), url), secret: new URL(url).hash.slice(1) }
  },
  async basic({ url }) {
    const httpCredentials = { username: 'owner', password: 'open sesame' }
    return {
      page: await openPage(await newContext({ httpCredentials }), url),
      secret: btoa('owner:open sesame'),
    }
  },
}

test.each(['pair', 'basic'])(
  'under --auth %s, two devices sync live, import 3 MB, and outlast a stopped server',
  async (auth) => {
    const site = await deploy(['blank'], ['--auth', auth])
    const stranger = await openPage(await newContext(), site.url).catch((refusal) => refusal)
    if (auth === 'pair')
      expect(await stranger.evaluate(async () => (await fetch('/api/state')).status)).toBe(401)
    else expect(stranger.message).toContain('ERR_INVALID_AUTH_CREDENTIALS')

    const { page: phone, secret } = await SIGN_INS[auth](site)
    const { page: laptop } = await SIGN_INS[auth](site)
    for (const page of [phone, laptop]) await untilStatus(page, 'synced')
    expect(phone.url()).toBe(site.url)
    await addNote(phone, 'live')
    await expectNotes(laptop, ['live'])

    const devtools = await phone.context().newCDPSession(phone)
    await expect
      .poll(async () => JSON.parse((await devtools.send('Page.getAppManifest')).data || '{}').name)
      .toBe('Blank')

    const imported = await laptop.evaluate(async () => {
      const state = { notes: [{ id: 'a', text: 'imported' }], archive: 'x'.repeat(3_000_000) }
      return (await fetch('api/state', { method: 'POST', body: JSON.stringify({ state }) })).status
    })
    expect(imported).toBe(200)
    for (const page of [phone, laptop]) await expectNotes(page, ['imported'])

    await untilInstalled(phone)
    expect(await site.server.stop()).toBe(0)
    // nginx logs a WebSocket as it ends.
    await expect.poll(site.nginx.log).toMatch(/GET \/api\/sync\S* HTTP\/1\.1" 101/)
    await phone.reload()
    await storeOpened(phone)
    await addNote(phone, 'while down')

    const restarted = await startUnit(site.unitFile)
    for (const page of [phone, laptop]) await page.evaluate(() => dispatchEvent(new Event('online')))
    await expectNotes(laptop, ['imported', 'while down'])
    await restarted.stop()
    const { notes, archive } = readStateFile(site.folders[0])
    expect([notes.map(({ text }) => text), archive.length]).toEqual([['imported', 'while down'], 3_000_000])
    expect(site.nginx.log() + site.server.log()).not.toContain(secret)
  },
)

test('several tools share one site and one pairing', async () => {
  const site = await deploy(['notes', 'ideas'])
  const { page } = await SIGN_INS.pair(site)
  await page.waitForURL(site.url)
  for (const name of ['notes', 'ideas']) {
    await page.goto(`${site.url}${name}/`)
    await addNote(page, `in ${name}`)
  }
  const textsIn = (folder) => readStateFile(folder).notes.map(({ text }) => text)
  await expect.poll(() => site.folders.map(textsIn)).toEqual([['in notes'], ['in ideas']])
})
