import { existsSync } from 'node:fs'
import { findChromium, findFirefox, findProgram } from '../test/support/programs.js'
import { attempt, fail } from './setup.js'

/** What the tests drive, by the name of the Debian package that brings it. */
const NEEDED = {
  chromium: findChromium,
  'firefox-esr': findFirefox,
  'webkit2gtk-driver': () => findProgram('WebKitWebDriver'),
  // WebKit's display, its window's script, and the compiler of the file that makes it trust a root.
  xvfb: () => findProgram('Xvfb'),
  python3: () => existsSync('/usr/bin/python3'),
  gcc: () => findProgram('gcc'),
  'libc6-dev': () => existsSync('/usr/include/stdio.h'),
  // Makes Chromium and Firefox trust a root.
  'libnss3-tools': () => findProgram('certutil'),
  nginx: () => findProgram('nginx'),
  systemd: () => findProgram('systemd-analyze'),
  openssl: () => findProgram('openssl'),
  git: () => findProgram('git'),
  bsdutils: () => findProgram('script'),
}

const missingPackages = () => Object.keys(NEEDED).filter((name) => !NEEDED[name]())

/** Installs what is missing, saying so first. Where it cannot, it fails with the command to run. */
export function installSystemPrograms() {
  const missing = missingPackages()
  if (missing.length === 0) return
  const install = ['apt-get', 'install', '--yes', '--no-install-recommends', ...missing]
  const byHand = `sudo apt-get update && sudo ${install.join(' ')}`
  if (!findProgram('apt-get')) {
    fail(`The tests need these system packages: ${missing.join(', ')}. Install them; on Debian: ${byHand}`)
  }

  console.log(`The tests need these system packages: ${missing.join(', ')}. Installing them with apt-get.`)
  // Off a terminal nobody could type a password.
  const sudo = process.getuid() === 0 ? [] : ['sudo', ...(process.stdin.isTTY ? [] : ['--non-interactive'])]
  for (const command of [['apt-get', 'update'], install]) {
    const [program, ...args] = [...sudo, 'env', 'DEBIAN_FRONTEND=noninteractive', ...command]
    attempt(program, args)
  }
  if (missingPackages().length > 0) fail(`Could not install ${missingPackages().join(', ')}. Run: ${byHand}`)
}
