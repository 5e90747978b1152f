// `npm run simulate`: a long run of the simulation, or with SEED=n that one seed.
import { installPackages, run } from './setup.js'

process.env.SEEDS ??= process.env.SEED ? '1' : '20000'
installPackages()
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', 'test/simulation'])
