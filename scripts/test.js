// `npm test`: from a fresh clone to a checked one. Arguments go to vitest: npm test -- deploy
import { build, checkSource, installPackages, runTests } from './setup.js'
import { installSystemPrograms } from './system-programs.js'

installPackages()
installSystemPrograms()
build()
checkSource()
runTests(...process.argv.slice(2))
