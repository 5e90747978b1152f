// `npm run test:boot`: boots a Debian machine under systemd-nspawn, and lives with a deployment there.
import { findProgram } from '../test/support/programs.js'
import { build, fail, installPackages, runTests } from './setup.js'

if (process.getuid?.() !== 0 || !findProgram('debootstrap') || !findProgram('systemd-nspawn'))
  fail('This needs Linux and root, and on Debian the packages debootstrap and systemd-container.')
installPackages()
build()
runTests('--config', 'test/boot/vitest.config.js', ...process.argv.slice(2))
