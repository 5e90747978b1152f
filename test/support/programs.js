import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The path of the first of `names` that is installed, or undefined. */
export function findProgram(...names) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin', '/sbin']
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path))
}

export const findChromium = () =>
  process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome')

export const findFirefox = () => process.env.FIREFOX ?? findProgram('firefox-esr', 'firefox')

/** Chromium heeds only the last such list, so this one must also name what Playwright's does for us. */
const UNWANTED_FEATURES = [
  // The address bar's pop-ups would start two more pages for every device.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'DestroyProfileOnBrowserClose',
  'PaintHolding',
  // These would try HTTPS first, or look for the network.
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'AimEnabled',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
]

/** Keeps Chromium on loopback: `*.test` names lead there, and no other name resolves. */
export const CHROMIUM_ARGS = [
  `--disable-features=${UNWANTED_FEATURES}`,
  '--disable-gpu',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
]
