// `npm run check`: lint, types, and the tests that start neither the CLI nor a browser. Arguments go to vitest.
import { build, checkSource, installPackages, runTests } from './setup.js'

installPackages()
build()
checkSource()
runTests('--project=quick', ...process.argv.slice(2))
