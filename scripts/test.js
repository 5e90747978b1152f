// `npm test`: from a fresh clone to a checked one. Arguments go to vitest: npm test -- deploy
import { build, installPackages, run } from './setup.js'
import { installSystemPrograms } from './system-programs.js'

installPackages()
installSystemPrograms()
build()
run('npm', ['run', 'lint'])
run('npm', ['run', 'typecheck'])
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)])
