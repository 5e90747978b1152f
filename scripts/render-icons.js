// Renders templates/icons/*.svg to the PNG sizes that home screens ask for. Run it after changing an icon.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { chromium } from 'playwright-core'
import { CHROMIUM_ARGS, findChromium } from '../test/support/programs.js'

const SIZES = [192, 512]
const folder = fileURLToPath(new URL('../templates/icons', import.meta.url))

const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_ARGS })
try {
  const page = await browser.newPage()
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.svg'))) {
    await page.setContent(
      `<body style="margin: 0; display: grid">${readFileSync(join(folder, name), 'utf8')}`,
    )
    for (const size of SIZES) {
      await page.setViewportSize({ width: size, height: size })
      await page.screenshot({ path: join(folder, name.replace('.svg', `-${size}.png`)) })
    }
  }
} finally {
  await browser.close()
}
