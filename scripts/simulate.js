// `npm run simulate`: a long run of the simulation, or with SEED=n that one seed.
import { installPackages, runTests } from './setup.js'

process.env.SEEDS ??= process.env.SEED ? '1' : '20000'
installPackages()
runTests('test/simulation')
